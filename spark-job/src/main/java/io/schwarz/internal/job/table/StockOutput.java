package io.schwarz.internal.job.table;

import io.schwarz.internal.solvers.models.regression.family.Link;
import java.util.List;

/** The last stages of a stored pipeline. They give back the input's own columns and the model's results, and nothing else. */
final class StockOutput {
    private StockOutput() {}

    /** After stock Spark's logistic regression, whose results need no change. */
    static StockStage ofClassifier() {
        return last("rawPrediction, probability, prediction, predicted_label FROM __THIS__");
    }

    private static StockStage last(String results) {
        return StockStage.query("sql_schwarz_output", "SELECT " + StockSql.INPUT + ".*, " + results);
    }

    /**
     * After a stage whose {@code prediction} is the margin without its offset. The link is applied here, since MLlib's own links
     * clip the mean, and none of its classifiers has an offset or another link than the logit. A missing offset gives nulls.
     *
     * @param classes two, or none for a quantity
     */
    static List<StockStage> ofMargin(Link link, List<String> classes) {
        String margins = "(SELECT " + StockSql.INPUT + ", prediction + " + StockSql.OFFSET + " AS m FROM __THIS__)";
        if (classes.isEmpty()) {
            return List.of(last(mean(link, "m") + " AS prediction FROM " + margins));
        }
        String complement = link.equals(Link.CLOGLOG) ? "exp(-exp(m))" : mean(link, "(-m)");
        return List.of(
                StockStage.query(
                        "sql_schwarz_link",
                        "SELECT *, -m AS minus, " + mean(link, "m") + " AS p, " + complement + " AS q FROM " + margins),
                StockStage.assembler(List.of("minus", "m"), "margins", "keep"),
                StockStage.assembler(List.of("q", "p"), "chances", "keep"),
                last("IF(m IS NULL, NULL, margins) AS rawPrediction, IF(m IS NULL, NULL, chances) AS probability, "
                        + "double(p > q) AS prediction, CASE WHEN p > q THEN " + StockSql.quoted(classes.get(1))
                        + " WHEN p <= q THEN " + StockSql.quoted(classes.get(0))
                        + " END AS predicted_label FROM __THIS__"));
    }

    /** As {@link Link#mean}. */
    private static String mean(Link link, String margin) {
        if (link.equals(Link.LOGIT)) {
            return "1 / (1 + exp(-" + margin + "))";
        }
        if (link.equals(Link.PROBIT)) {
            return StockSql.let(
                    "tail",
                    StockSql.let("x", "abs(" + margin + ")", normalTail()),
                    "IF(" + margin + " < 0, tail, 1 - tail)");
        }
        if (link.equals(Link.CLOGLOG)) {
            return "-expm1(-exp(" + margin + "))";
        }
        return link.equals(Link.LOG)
                ? "exp(" + margin + ")"
                : link.equals(Link.IDENTITY) ? margin : "pow(" + margin + ", " + 1 / link.power() + "D)";
    }

    /** The chance that a standard normal value is above x. SQL has no error function, so it is a series below 3 and a continued fraction above. */
    private static String normalTail() {
        String density = "exp(-x * x / 2) / sqrt(2 * pi())";
        String series = "x * aggregate(sequence(40, 1, -1), 1D, (s, k) -> 1 + s * x * x / (2 * k + 1))";
        String fraction = "aggregate(sequence(60, 1, -1), x, (f, k) -> x + k / f)";
        return "IF(x < 3, 0.5D - " + density + " * " + series + ", " + density + " / " + fraction + ")";
    }
}
