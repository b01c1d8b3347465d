package io.schwarz.internal.datasets.table;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The features that bend a column's effect into a natural cubic spline, beside the column itself. They are the natural B-splines
 * on its knots but for the first and the last, whose place the intercept and the column take. Each lies between 0 and 1.
 *
 * @param knots rising. Piece 0 lies below the first, and piece i from knot i - 1 on. The first and the last piece are straight.
 * @param pieces by feature and piece, the coefficients of 1, t, t^2 and t^3, where t is the distance from the piece's knot. Piece
 *     0 has the first knot too.
 */
public record Spline(String column, double[] knots, double[][][] pieces) implements Serializable {
    /** The knots that are wanted. A column with fewer values has one at each. */
    private static final int KNOTS = 7;

    /** On knots at the quantiles of a sorted sample, from its least value to its greatest. It is empty if fewer than three differ. */
    public static Optional<Spline> of(String column, double[] sorted) {
        double[] knots = quantiles(sorted);
        // Where many values are alike, as small counts or the zeros of an amount are, the knots go by the distinct
        // ones.
        knots = knots.length < KNOTS
                ? quantiles(Arrays.stream(sorted).distinct().toArray())
                : knots;
        return knots.length < 3 ? Optional.empty() : Optional.of(new Spline(column, knots, natural(knots)));
    }

    private static double[] quantiles(double[] sorted) {
        return IntStream.range(0, sorted.length == 0 ? 0 : KNOTS)
                .mapToDouble(k -> sorted[(int) Math.round(k * (sorted.length - 1.0) / (KNOTS - 1))])
                .distinct()
                .toArray();
    }

    /** At each end three B-splines bend. The middle one is shared out to the other two, so that neither does. */
    private static double[][][] natural(double[] knots) {
        int last = knots.length - 1;
        double[][][] all = bSplines(knots);
        double length = knots[last] - knots[last - 1];
        double left = -all[2][1][2] / all[1][1][2];
        double right = -bend(all[last][last], length) / bend(all[last + 1][last], length);
        double[][][] kept = Arrays.copyOfRange(all, 2, last + 1);
        for (int piece = 1; piece <= last; piece++) {
            for (int power = 0; power < 4; power++) {
                kept[0][piece][power] += left * all[1][piece][power];
                kept[kept.length - 1][piece][power] += right * all[last + 1][piece][power];
            }
        }
        for (double[][] feature : kept) {
            double[] end = feature[last];
            feature[0] = new double[] {feature[1][0], feature[1][1], 0, 0};
            feature[last + 1] =
                    new double[] {value(end, length), end[1] + length * (2 * end[2] + 3 * length * end[3]), 0, 0};
        }
        return kept;
    }

    private static double bend(double[] cubic, double t) {
        return cubic[2] + 3 * t * cubic[3];
    }

    private static double value(double[] cubic, double t) {
        return cubic[0] + t * (cubic[1] + t * (cubic[2] + t * cubic[3]));
    }

    /** The cubic B-splines whose end knots are fourfold, by the recursion of Cox and de Boor on each piece's polynomials. */
    private static double[][][] bSplines(double[] knots) {
        double[] t = new double[knots.length + 6];
        Arrays.setAll(t, i -> knots[Math.max(0, Math.min(knots.length - 1, i - 3))]);
        double[][][] all = new double[knots.length + 2][knots.length + 1][4];
        for (int piece = 1; piece < knots.length; piece++) {
            double origin = knots[piece - 1];
            double[][] b = new double[t.length][4];
            b[piece + 2][0] = 1;
            for (int degree = 1; degree <= 3; degree++) {
                for (int i = 0; i + degree + 1 < t.length; i++) {
                    double rise = t[i + degree] > t[i] ? 1 / (t[i + degree] - t[i]) : 0;
                    double fall = t[i + degree + 1] > t[i + 1] ? 1 / (t[i + degree + 1] - t[i + 1]) : 0;
                    for (int power = 3; power >= 0; power--) {
                        b[i][power] = rise * (origin - t[i]) * b[i][power]
                                + fall * (t[i + degree + 1] - origin) * b[i + 1][power]
                                + (power == 0 ? 0 : rise * b[i][power - 1] - fall * b[i + 1][power - 1]);
                    }
                }
            }
            for (int i = 0; i < all.length; i++) {
                all[i][piece] = b[i];
            }
        }
        return all;
    }

    /** How many features it has. */
    public int width() {
        return pieces.length;
    }

    /** Writes its features at x. */
    public void evaluate(double x, double[] features) {
        int piece = 0;
        while (piece < knots.length && x >= knots[piece]) {
            piece++;
        }
        for (int k = 0; k < pieces.length; k++) {
            features[k] = value(pieces[k][piece], x - knots[Math.max(0, piece - 1)]);
        }
    }
}
