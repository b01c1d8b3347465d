package io.schwarz.internal.job.report;

import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.job.files.Json;
import io.schwarz.internal.solvers.linear.dense.Dense;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Something to show beside a run's history. It is stored with the run, so that the page can be drawn again.
 *
 * @param kind picture, matrix, bars, table, numbers, one of {@link Chart} or {@link ModelCharts}, or a verdict with its numbers, which heads the page
 * @param labels those of the rows and columns, or of the bars
 * @param values the matrix row by row, or the bars' lengths
 * @param png a picture in Base64
 */
public record Figure(String kind, String title, String caption, List<String> labels, List<Double> values, String png) {
    /** The most bars in a chart of the largest entries. */
    public static final int BARS = 12;

    static final String FILE = "figures.json";
    static final String GOOD = "good-verdict";
    static final String BAD = "bad-verdict";

    public static Figure picture(String title, String caption, Artifact.Content content) {
        return new Figure(
                "picture",
                title,
                caption,
                List.of(),
                List.of(),
                Base64.getEncoder().encodeToString(Artifact.bytes(content)));
    }

    public static Figure chart(String kind, String title, String caption, double[] values) {
        return chart(kind, title, caption, List.of(), values);
    }

    public static Figure chart(String kind, String title, String caption, List<String> labels, double[] values) {
        return new Figure(
                kind, title, caption, labels, Arrays.stream(values).boxed().toList(), "");
    }

    /** Rows of text, of which the first names the columns. */
    public static Figure table(String title, String caption, List<List<String>> rows) {
        return ofRows("table", title, caption, rows);
    }

    /** The same for rows of a name, some numbers and a note. */
    public static Figure numbers(String title, String caption, List<List<String>> rows) {
        return ofRows("numbers", title, caption, rows);
    }

    private static Figure ofRows(String kind, String title, String caption, List<List<String>> rows) {
        return new Figure(
                kind,
                title,
                caption,
                rows.stream().flatMap(List::stream).toList(),
                List.of((double) rows.get(0).size()),
                "");
    }

    boolean isHeadline() {
        return kind.equals(GOOD) || kind.equals(BAD);
    }

    public static Figure bars(String title, String caption, List<String> labels, List<Double> values) {
        return new Figure("bars", title, caption, labels, values, "");
    }

    /** A bar chart of the entries of largest magnitude, or none if all are 0. */
    public static List<Figure> largest(String title, String caption, double[] values, IntFunction<String> names) {
        int[] places = Dense.largest(values, values.length, BARS);
        return places.length == 0
                ? List.of()
                : List.of(bars(
                        title,
                        caption,
                        Arrays.stream(places).mapToObj(names).toList(),
                        Arrays.stream(places).mapToObj(i -> values[i]).toList()));
    }

    static Artifact file(List<Figure> figures) {
        return Json.file(
                FILE,
                () -> Map.of("figures", figures.stream().map(Figure::fields).toList()));
    }

    private Map<String, Object> fields() {
        return new TreeMap<>(Map.of(
                "kind", kind, "title", title, "caption", caption, "labels", labels, "values", values, "png", png));
    }

    static List<Figure> read(Location file) {
        return Json.read(
                file,
                stored -> list(stored.get("figures"))
                        .map(item -> {
                            Map<?, ?> fields = (Map<?, ?>) item;
                            return new Figure(
                                    String.valueOf(fields.get("kind")),
                                    String.valueOf(fields.get("title")),
                                    String.valueOf(fields.get("caption")),
                                    list(fields.get("labels"))
                                            .map(String::valueOf)
                                            .toList(),
                                    list(fields.get("values"))
                                            .map(value -> ((Number) value).doubleValue())
                                            .toList(),
                                    String.valueOf(fields.get("png")));
                        })
                        .toList());
    }

    private static Stream<?> list(@Nullable Object field) {
        return ((List<?>) Objects.requireNonNull(field)).stream();
    }

    String html() {
        return Html.card(
                title,
                switch (kind) {
                    case "picture" ->
                        "<img alt=\"" + Html.text(title) + "\" src=\"data:image/png;base64," + Html.text(png) + "\">";
                    case "matrix" -> matrix();
                    case "table" -> table("text");
                    case "numbers" -> table("numbers");
                    case ModelCharts.BY_BIN, ModelCharts.BY_LEVEL -> ModelCharts.actualExpected(this);
                    case ModelCharts.SPLINE -> ModelCharts.spline(this);
                    case Chart.ROC, Chart.CALIBRATION, Chart.PATH -> Chart.of(kind, title, values);
                    default -> bars();
                },
                caption,
                kind.equals("table")
                        || (kind.equals("numbers") && values.get(0) > 4)
                        || (kind.equals("matrix") && labels.size() > 6));
    }

    private String matrix() {
        int size = labels.size();
        StringBuilder html = new StringBuilder("<div class=scroll><table class=matrix><tr><td></td>");
        labels.forEach(label -> html.append("<th>").append(Html.name(label)).append("</th>"));
        for (int i = 0; i < size; i++) {
            List<Double> row = values.subList(i * size, (i + 1) * size);
            double total =
                    Math.max(1, row.stream().mapToDouble(Double::doubleValue).sum());
            html.append("</tr><tr><th>").append(Html.name(labels.get(i))).append("</th>");
            for (int j = 0; j < size; j++) {
                html.append(String.format(
                        Locale.ROOT,
                        "<td style=\"background:rgb(%s/%.2f)\">%s</td>",
                        i == j ? "42 120 214" : "227 73 72",
                        0.6 * Math.sqrt(row.get(j) / total),
                        row.get(j) == 0 ? "" : row.get(j).longValue()));
            }
        }
        return html + "</tr></table></div>";
    }

    private String table(String style) {
        int columns = values.get(0).intValue();
        return IntStream.range(0, labels.size())
                .mapToObj(i ->
                        (i % columns == 0 ? "<tr>" : "") + (i < columns ? "<th>" : "<td>") + Html.name(labels.get(i)))
                .collect(Collectors.joining("", "<div class=scroll><table class=" + style + ">", "</table></div>"));
    }

    private String bars() {
        double most = values.stream().mapToDouble(Math::abs).max().orElse(1);
        return IntStream.range(0, labels.size())
                .mapToObj(i -> String.format(
                        Locale.ROOT,
                        "<tr><th>%s</th><td><i class=%s style=\"width:%.1f%%\"></i></td><td>%s</td></tr>",
                        Html.name(labels.get(i)),
                        values.get(i) < 0 ? "down" : "up",
                        100 * Math.abs(values.get(i)) / most,
                        Numbers.rounded(values.get(i), 3)))
                .collect(Collectors.joining("", "<table class=bars>", "</table>"));
    }
}
