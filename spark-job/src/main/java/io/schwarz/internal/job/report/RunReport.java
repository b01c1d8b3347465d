package io.schwarz.internal.job.report;

import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.job.files.History;
import io.schwarz.internal.job.files.Json;
import io.schwarz.internal.job.files.RunFolder;
import io.schwarz.internal.job.files.RunRecord;
import io.schwarz.internal.solvers.schwarz.model.Iteration;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The page of one run. */
public final class RunReport {
    public static final String FILE = "report.html";

    private RunReport() {}

    /** figures.json and report.html. The summary is asked for when the page is written. */
    public static List<Artifact> files(
            Supplier<Map<String, @Nullable Object>> summary, List<Iteration> history, List<Figure> figures) {
        return List.of(
                Figure.file(figures), Artifact.text(FILE, () -> page(new RunRecord(summary.get(), history), figures)));
    }

    /** The page of the run in a folder. */
    public static Artifact of(Location folder) throws IOException {
        Location history = folder.child("history.csv");
        RunRecord run = new RunRecord(
                Json.read(folder.child(RunFolder.SUMMARY), fields -> fields),
                history.exists() ? History.read(history) : List.of());
        List<Figure> figures = folder.child(Figure.FILE).exists() ? Figure.read(folder.child(Figure.FILE)) : List.of();
        return Artifact.text(FILE, () -> page(run, figures));
    }

    /**
     * The relative error of each iterate: its duality gap, or else its distance from the last objective plus that one's
     * estimated error.
     */
    static Plot.Curve errors(
            RunRecord run, String name, int colour, ToDoubleFunction<Iteration> abscissa, boolean restarts) {
        double best = run.number("objective");
        double left = Double.isNaN(run.number("error_estimate")) ? 0 : run.number("error_estimate");
        return new Plot.Curve(
                name,
                colour,
                run.history().stream()
                        .map(row -> {
                            double error = Double.isNaN(row.lowerBound())
                                    ? row.objective() - best + left * Math.abs(best)
                                    : row.objective() - row.lowerBound();
                            return new Plot.Point(
                                    abscissa.applyAsDouble(row),
                                    error / (best == 0 ? 1 : Math.abs(best)),
                                    restarts && row.restarted());
                        })
                        .toList());
    }

    private static String stepSizes(RunRecord run) {
        return Plot.card(
                "Step sizes",
                "iteration",
                List.of(new Plot.Curve(
                        "step",
                        1,
                        run.history().stream()
                                .map(row -> new Plot.Point(row.number(), row.step(), row.restarted()))
                                .toList())),
                "The factor by which each iteration multiplied its corrections.");
    }

    private static String page(RunRecord run, List<Figure> figures) {
        Map<String, @Nullable Object> summary = run.summary();
        boolean proven = !Double.isNaN(run.number("lower_bound"));
        Map<String, String> numbers = new LinkedHashMap<>();
        numbers.put("Objective", Html.value(summary.get("objective"), 12));
        numbers.put(
                proven ? "Proven relative error" : "Estimated relative error",
                Html.value(summary.get("error_estimate"), 2));
        numbers.put("Largest error in the solution, over its range", Html.value(summary.get("solution_error"), 1));
        numbers.put("Violation", Html.value(summary.get("violation"), 2));
        Figure headline =
                figures.stream().filter(Figure::isHeadline).findFirst().orElse(null);
        if (headline == null) {
            numbers.put("Accuracy", Html.value(summary.get("accuracy"), 4));
            numbers.put("Log-loss", Html.value(summary.get("log_loss"), 4));
            numbers.put("Baseline log-loss", Html.value(summary.get("baseline_log_loss"), 4));
            numbers.put("Mean deviance", Html.value(summary.get("mean_deviance"), 4));
            numbers.put("Baseline mean deviance", Html.value(summary.get("baseline_mean_deviance"), 4));
            numbers.put("AUC", Html.value(summary.get("auc"), 4));
        }
        String solver = Html.value(summary.get("solver"), 0);
        String method = Html.text(summary.get("method"));
        numbers.put("Method", method);
        numbers.put("Solver", solver.equals(method) ? "" : solver);
        numbers.put("Engine", Html.text(summary.get("engine")));
        List<String> cards = new ArrayList<>(figures.stream()
                .filter(figure -> !figure.isHeadline())
                .map(Figure::html)
                .toList());
        if (headline != null) {
            cards.add(Html.card("The solver", Html.numbers(numbers), run.sentence(), true));
        }
        String meaning = (proven
                        ? "The duality gap, relative to the objective."
                        : "How far each iteration's objective is above the estimated minimum, relative to that.")
                + (run.history().stream().anyMatch(Iteration::restarted) ? " Rings mark restarts." : "");
        cards.add(Plot.card(
                "Error by iteration", "iteration", List.of(errors(run, "error", 0, Iteration::number, true)), meaning));
        cards.add(Plot.card(
                "Error by time",
                "seconds",
                List.of(errors(run, "error", 0, Iteration::seconds, true)),
                "The clock starts once the input is in memory, so it includes the set-up."));
        // A solver that is its own method has no corrections to multiply.
        if (!solver.equals(method)) {
            cards.add(stepSizes(run));
        }
        cards.add(Html.card(
                "Options",
                run.section("options").entrySet().stream()
                        .filter(option ->
                                !Html.value(option.getValue(), 6).isEmpty() && !Boolean.FALSE.equals(option.getValue()))
                        .map(option -> "<div><dt>" + Html.text(option.getKey().replace('_', '-')) + "</dt><dd>"
                                + Html.value(option.getValue(), 6) + "</dd></div>")
                        .collect(Collectors.joining("", "<dl class=options>", "</dl>")),
                "",
                true));
        String command = String.valueOf(summary.get("command"));
        if (headline == null) {
            return Html.page(command, run.isSuccess(), run.sentence(), numbers, "", run.warnings(), cards);
        }
        Map<String, String> measures = new LinkedHashMap<>();
        headline.labels()
                .forEach(name -> measures.put(name, Html.value(headline.values().get(measures.size()), 4)));
        return Html.page(
                command,
                run.isSuccess() && headline.kind().equals(Figure.GOOD),
                (run.isSuccess() ? "" : "Not converged. ") + headline.title(),
                measures,
                headline.caption(),
                run.warnings(),
                cards);
    }
}
