package io.schwarz.internal.job.report;

import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.table.Encoding;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.models.regression.selection.Metrics;
import io.schwarz.internal.solvers.models.regression.selection.ScoreHistogram;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/**
 * How good a model is on some rows: as fields of a summary, in words, and as figures.
 *
 * @param encoding the model's
 */
public record Scores(Metrics metrics, Encoding encoding, Rows rows) {
    /** A model that takes less than this share off a constant's loss is no better. */
    private static final double NO_GAIN = 0.002;

    private static final int ROC_POINTS = 200;
    private static final int BINS = 10;
    private static final int MOST_IN_TABLE = 20;
    private static final int MISTAKES = 12;

    /** Which rows they are. */
    public enum Rows {
        TEST("test rows"),
        HOLDOUT("rows that were set aside"),
        FOLDS("rows, each held out in its fold"),
        TRAINING("training rows"),
        LABELLED("rows that have a label");

        private final String words;

        Rows(String words) {
            this.words = words;
        }

        /** The sentence that says so under a figure. */
        public String where() {
            return "On the " + words + ".";
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** What the loss of a model with this encoding is called: the log-loss of classes, or the mean deviance of a quantity. */
    public static String lossName(Encoding encoding) {
        return encoding.response() == null ? "log-loss" : "mean deviance";
    }

    /** The same as the name of a field or a column. */
    public static String lossField(Encoding encoding) {
        return lossName(encoding).replaceAll("[- ]", "_");
    }

    /** A mean loss in those terms. A deviance is twice the loss. */
    public static double shown(Encoding encoding, double meanLoss) {
        return encoding.response() == null ? meanLoss : 2 * meanLoss;
    }

    private double loss() {
        return shown(encoding, metrics.meanLoss());
    }

    private double baseline() {
        return shown(encoding, metrics.meanBaselineLoss());
    }

    /** The share of a constant's loss that the model takes off. */
    private double gain() {
        return 1 - loss() / baseline();
    }

    public boolean isWorseThanBaseline() {
        return gain() < -NO_GAIN;
    }

    /** They are NaN without labels. */
    public Map<String, Double> fields() {
        Map<String, Double> fields = new LinkedHashMap<>();
        if (encoding.response() == null) {
            fields.put("accuracy", metrics.accuracy());
        }
        fields.put(lossField(encoding), loss());
        fields.put("baseline_" + lossField(encoding), baseline());
        if (encoding.classes().size() == 2) {
            fields.put("auc", metrics.scores().auc());
        }
        return fields;
    }

    @Override
    public String toString() {
        return metrics.labelled() == 0
                ? "no labels to compare with"
                : fields().entrySet().stream()
                                .filter(field -> Double.isFinite(field.getValue()))
                                .map(field -> field.getKey() + " " + Numbers.brief(field.getValue()))
                                .collect(Collectors.joining(", "))
                        + (metrics.unknown() > 0
                                ? " (" + Numbers.count(metrics.unknown(), "row") + " with a label that the model lacks)"
                                : "");
    }

    /** The verdict in a sentence. */
    public String verdict() {
        if (Double.isNaN(gain())) {
            return "The " + rows.words + " have no label of the model's, so its quality is not known.";
        }
        String losses =
                lossName(encoding) + " " + Numbers.rounded(loss(), 3) + " against " + Numbers.rounded(baseline(), 3);
        if (rows == Rows.TRAINING) {
            return "The model has not been tried on new rows. On its own training rows, which flatter it, it has the "
                    + losses + " for a constant guess.";
        }
        return "On held-out rows the model "
                + (gain() > NO_GAIN
                        ? "beats a constant guess by " + Numbers.rounded(100 * gain(), gain() > 0.99 ? 3 : 2) + "%"
                        : isWorseThanBaseline()
                                ? "is worse than a constant guess"
                                : "is no better than a constant guess")
                + ": " + losses + ".";
    }

    /** What a page opens with. The last value says whether the model is to be trusted. */
    public Figure headline(String remark, boolean sound) {
        String kind = rows == Rows.TRAINING ? "Training " : "Held-out ";
        Map<String, Double> numbers = new LinkedHashMap<>(Map.of(kind + lossName(encoding), loss()));
        numbers.put("Baseline " + lossName(encoding), baseline());
        numbers.put(kind + "accuracy", fields().getOrDefault("accuracy", Double.NaN));
        numbers.put(kind + "AUC", metrics.scores().auc());
        numbers.values().removeIf(value -> !Double.isFinite(value));
        return new Figure(
                sound && gain() > NO_GAIN ? Figure.GOOD : Figure.BAD,
                verdict(),
                "Measured on " + String.format(Locale.ROOT, "%,d ", metrics.rows()) + rows.words
                        + ". The baseline always predicts the "
                        + (encoding.response() == null ? "classes' shares" : "mean") + " of the training rows. "
                        + remark,
                List.copyOf(numbers.keySet()),
                List.copyOf(numbers.values()),
                "");
    }

    public List<Figure> figures() {
        String where = rows.where() + " ";
        List<String> classes = encoding.classes();
        List<Figure> figures = new ArrayList<>();
        ScoreHistogram ranking = metrics.scores();
        if (Double.isFinite(ranking.auc())) {
            figures.add(Figure.chart(
                    Chart.ROC,
                    "ROC curve",
                    where + "The area under it is " + Numbers.rounded(ranking.auc(), 3) + ", for the class '"
                            + classes.get(1) + "'.",
                    ranking.roc(ROC_POINTS)));
            double[] bins = ranking.calibration(BINS);
            for (int k = 0; k < bins.length; k += 3) {
                bins[k + 2] = Math.sqrt(bins[k + 1] * (1 - bins[k + 1]) / Math.max(1, bins[k + 2] * metrics.rows()));
            }
            figures.add(Figure.chart(
                    Chart.CALIBRATION,
                    "Calibration",
                    where
                            + "Each point is about a tenth of them, with its standard error. Honest probabilities lie on the diagonal.",
                    bins));
        }
        double[] counts = metrics.confusion();
        if (Arrays.stream(counts).sum() > 0) {
            String caption = where + "A row is a true class, and a column a predicted one.";
            figures.add(
                    classes.size() <= MOST_IN_TABLE
                            ? new Figure(
                                    "matrix",
                                    "Confusion matrix",
                                    caption,
                                    classes,
                                    Arrays.stream(counts).boxed().toList(),
                                    "")
                            : Figure.picture(
                                    "Confusion matrix",
                                    caption + " The " + classes.size()
                                            + " classes are in their order; blue is right, and red wrong.",
                                    this::drawConfusion));
        }
        double[] wrong = IntStream.range(0, counts.length)
                .mapToDouble(i -> i % (classes.size() + 1) == 0 ? 0 : counts[i])
                .toArray();
        int[] commonest = Dense.largest(wrong, wrong.length, MISTAKES);
        if (classes.size() > MOST_IN_TABLE && commonest.length > 0) {
            figures.add(Figure.bars(
                    "Commonest mistakes",
                    where + "The true class, the predicted one, and the count.",
                    Arrays.stream(commonest)
                            .mapToObj(i -> classes.get(i / classes.size()) + " → " + classes.get(i % classes.size()))
                            .toList(),
                    Arrays.stream(commonest).mapToObj(i -> wrong[i]).toList()));
        }
        return figures;
    }

    private void drawConfusion(OutputStream out) throws IOException {
        int size = encoding.classes().size();
        int cell = Math.max(2, 800 / size);
        BufferedImage image = new BufferedImage(size * cell, size * cell, BufferedImage.TYPE_INT_RGB);
        int[] square = new int[cell * cell];
        for (int i = 0; i < size; i++) {
            double total = Math.max(
                    1,
                    Arrays.stream(metrics.confusion(), i * size, (i + 1) * size).sum());
            for (int j = 0; j < size; j++) {
                double share = Math.cbrt(metrics.confusion()[i * size + j] / total);
                int ink = i == j ? 0x1a5fb4 : 0xd02f2e;
                Arrays.fill(
                        square,
                        IntStream.of(0, 8, 16)
                                .map(shift -> (int) (248 + share * ((ink >> shift & 0xff) - 248)) << shift)
                                .sum());
                image.setRGB(j * cell, i * cell, cell, cell, square, 0, cell);
            }
        }
        ImageIO.write(image, "png", new MemoryCacheImageOutputStream(out));
    }
}
