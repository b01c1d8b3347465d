package io.schwarz.internal.solvers.models.regression.rows;

import java.io.Serializable;
import java.util.Arrays;

/**
 * Sums of weight * curvature * x x' over the rows, on some features and then the intercept. A lower triangle is packed
 * row by row, with the entries of all the matrices side by side.
 *
 * @param features rising
 * @param levels a category that is not among the features, if there is one output. Each level's row follows the triangle: its
 *     entries for the features and the intercept, and then its diagonal entry.
 */
public record GramMatrices(int[] features, Kind kind, int outputs, Levels levels) implements Serializable {
    /** From so many levels, a category is worth its own rows. */
    private static final int MANY_LEVELS = 64;

    public GramMatrices(int[] features, Kind kind, int outputs) {
        this(features, kind, outputs, Levels.NONE);
    }

    /** The whole Hessian on some features, with the levels of a category apart if many of them are among those. */
    public static GramMatrices exact(int[] features, int outputs, Levels category) {
        int[] others = Arrays.stream(features).filter(j -> !category.has(j)).toArray();
        return outputs == 1 && features.length - others.length >= MANY_LEVELS
                ? new GramMatrices(others, Kind.PAIRS, 1, category)
                : new GramMatrices(features, Kind.PAIRS, outputs);
    }
    /** Which curvatures there are. With one output they are all the same. */
    public enum Kind {
        /** p_k p_l for each class k above l. The Hessian is their Laplacian, which no cancellation can make indefinite. */
        PAIRS,
        /** Each output's own curvature. */
        OUTPUTS,
        /** The sum of those. */
        SHARED
    }

    int count() {
        return kind == Kind.SHARED || outputs == 1 ? 1 : kind == Kind.OUTPUTS ? outputs : outputs * (outputs - 1) / 2;
    }

    public int length() {
        return placeOfLevel(levels.count());
    }

    public int placeOfLevel(int level) {
        return place(features.length + 1, 0) + level * (features.length + 2);
    }

    /** The full Hessian on the first so many features, of which the last may be the intercept. The matrices end the sums. */
    public double[][] hessian(double[] sums, int size) {
        double[][] h = new double[size * outputs][size * outputs];
        int first = sums.length - length();
        for (int a = 0; a < size; a++) {
            for (int b = 0; b < size; b++) {
                int at = first + place(Math.max(a, b), Math.min(a, b));
                if (outputs == 1) {
                    h[a][b] = sums[at];
                } else {
                    addLaplacian(sums, at, h, a * outputs, b * outputs);
                }
            }
        }
        return h;
    }

    private void addLaplacian(double[] links, int first, double[][] h, int row, int column) {
        for (int k = 1, at = first; k < outputs; k++) {
            for (int l = 0; l < k; l++, at++) {
                h[row + k][column + k] += links[at];
                h[row + l][column + l] += links[at];
                h[row + k][column + l] = -links[at];
                h[row + l][column + k] = -links[at];
            }
        }
    }

    /** Where the entries begin in a row at or below the column. */
    public int place(int row, int column) {
        return (row * (row + 1) / 2 + column) * count();
    }
}
