package io.schwarz.internal.job.report;

import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.job.files.RunRecord;
import io.schwarz.internal.solvers.schwarz.model.Iteration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The page of a sweep: its curves together, and a table of its cases. */
public final class SweepReport {
    private static final int MOST_CURVES = 300;
    private static final int MOST_ROWS = 2000;
    private static final List<String> FIELDS = List.of(
            "status",
            "iterations",
            "objective",
            "error_estimate",
            "accuracy",
            "log_loss",
            "mean_deviance",
            "seconds_solve",
            "error");

    private SweepReport() {}

    /** The page of some cases, with the values that each was given. */
    public static Artifact of(String command, List<Map<String, String>> varied, List<RunRecord> cases) {
        return Artifact.text(RunReport.FILE, () -> {
            Map<String, String> numbers = new LinkedHashMap<>();
            cases.stream()
                    .collect(Collectors.groupingBy(RunRecord::status, TreeMap::new, Collectors.counting()))
                    .forEach((status, count) -> numbers.put(status, Html.value(count, 0)));
            numbers.put(
                    "Seconds of solving",
                    Html.value(
                            cases.stream()
                                    .mapToDouble(run -> run.number("seconds_solve"))
                                    .filter(Double::isFinite)
                                    .sum(),
                            3));
            String meaning = "Each case's duality gap, or its distance from its last objective."
                    + (cases.size() > MOST_CURVES ? " The first " + MOST_CURVES + " are drawn." : "");
            return Html.page(
                    "sweep -- " + command,
                    cases.stream().allMatch(RunRecord::isSuccess),
                    sentence(cases),
                    numbers,
                    "",
                    List.of(),
                    List.of(
                            "<div class=\"wide pair\">"
                                    + Plot.card(
                                            "Error by iteration",
                                            "iteration",
                                            curves(varied, cases, Iteration::number),
                                            meaning)
                                    + Plot.card(
                                            "Error by time",
                                            "seconds",
                                            curves(varied, cases, Iteration::seconds),
                                            "The colours are those of the table.")
                                    + "</div>",
                            Html.card(
                                    "Cases",
                                    table(varied, cases),
                                    cases.size() > MOST_ROWS
                                            ? "The first " + MOST_ROWS + ". The table runs has them all."
                                            : "",
                                    true)));
        });
    }

    /** The outcome in a sentence. */
    public static String sentence(List<RunRecord> cases) {
        long failed = cases.stream().filter(RunRecord::isFailure).count();
        long fellShort = cases.stream().filter(run -> !run.isSuccess()).count() - failed;
        return "Ran " + Numbers.count(cases.size(), "case") + ": " + (cases.size() - failed - fellShort) + " succeeded"
                + (fellShort > 0 ? ", " + fellShort + " did not converge" : "")
                + (failed > 0 ? ", " + failed + " failed" : "") + ".";
    }

    private static List<Plot.Curve> curves(
            List<Map<String, String>> varied, List<RunRecord> cases, ToDoubleFunction<Iteration> abscissa) {
        return IntStream.range(0, Math.min(MOST_CURVES, cases.size()))
                .mapToObj(
                        i -> RunReport.errors(cases.get(i), "run " + (i + 1) + " " + varied.get(i), i, abscissa, false))
                .toList();
    }

    private static String table(List<Map<String, String>> varied, List<RunRecord> cases) {
        List<String> options = varied.stream()
                .flatMap(values -> values.keySet().stream())
                .distinct()
                .toList();
        List<String> fields = FIELDS.stream()
                .filter(field -> cases.stream()
                        .anyMatch(run -> !Html.value(run.field(field), 1).isEmpty()))
                .toList();
        StringBuilder html = new StringBuilder("<div class=scroll><table class=cases><tr><th>run</th>");
        Stream.concat(options.stream(), fields.stream())
                .forEach(name -> html.append(name.equals("error") ? "<th class=message>" : "<th>")
                        .append(Html.text(name))
                        .append("</th>"));
        for (int i = 0; i < Math.min(MOST_ROWS, cases.size()); i++) {
            html.append("</tr>\n<tr" + (cases.get(i).isSuccess() ? "" : " class=bad") + "><td><i class=c"
                    + i % Plot.COLOURS + "></i>" + (i + 1) + "</td>");
            for (String option : options) {
                html.append("<td>").append(Html.text(varied.get(i).get(option))).append("</td>");
            }
            for (String field : fields) {
                html.append(field.equals("error") ? "<td class=message>" : "<td>")
                        .append(Html.value(cases.get(i).field(field), field.equals("objective") ? 10 : 3))
                        .append("</td>");
            }
        }
        return html + "</tr></table></div>";
    }
}
