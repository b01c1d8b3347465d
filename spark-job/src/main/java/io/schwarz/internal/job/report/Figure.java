package io.schwarz.internal.job.report;

import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.job.files.Json;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Something to show beside a run's history. It is stored with the run, so that the page can be drawn again.
 *
 * @param kind picture, matrix or bars
 * @param labels those of the rows and columns, or of the bars
 * @param values the matrix row by row, or the bars' lengths
 * @param png a picture in Base64
 */
public record Figure(String kind, String title, String caption, List<String> labels, List<Double> values, String png) {
    static final String FILE = "figures.json";

    public static Figure picture(String title, String caption, Artifact.Content content) {
        return new Figure(
                "picture",
                title,
                caption,
                List.of(),
                List.of(),
                Base64.getEncoder().encodeToString(Artifact.bytes(content)));
    }

    /** Counts by true class and predicted class, if there are any. */
    public static List<Figure> confusion(String caption, List<String> classes, double[] counts) {
        return Arrays.stream(counts).sum() == 0
                ? List.of()
                : List.of(new Figure(
                        "matrix",
                        "Confusion matrix",
                        caption + " A row is a true class, and a column a predicted one.",
                        classes,
                        Arrays.stream(counts).boxed().toList(),
                        ""));
    }

    public static Figure bars(String title, String caption, List<String> labels, List<Double> values) {
        return new Figure("bars", title, caption, labels, values, "");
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
                    default -> bars();
                },
                caption,
                kind.equals("matrix") && labels.size() > 8);
    }

    private String matrix() {
        int size = labels.size();
        StringBuilder html = new StringBuilder("<div class=scroll><table class=matrix><tr><td></td>");
        labels.forEach(label -> html.append("<th>").append(Html.text(label)).append("</th>"));
        for (int i = 0; i < size; i++) {
            List<Double> row = values.subList(i * size, (i + 1) * size);
            double total =
                    Math.max(1, row.stream().mapToDouble(Double::doubleValue).sum());
            html.append("</tr><tr><th>").append(Html.text(labels.get(i))).append("</th>");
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

    private String bars() {
        double most = values.stream().mapToDouble(Math::abs).max().orElse(1);
        return IntStream.range(0, labels.size())
                .mapToObj(i -> String.format(
                        Locale.ROOT,
                        "<tr><th>%s</th><td><i class=%s style=\"width:%.1f%%\"></i></td><td>%s</td></tr>",
                        Html.text(labels.get(i)),
                        values.get(i) < 0 ? "down" : "up",
                        100 * Math.abs(values.get(i)) / most,
                        Numbers.rounded(values.get(i), 3)))
                .collect(Collectors.joining("", "<table class=bars>", "</table>"));
    }
}
