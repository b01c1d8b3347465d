package io.schwarz.internal.solvers.linear.multigrid;

import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.linear.iterative.Stripes;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The smoother of {@link Multigrid}. {@link Stripes} of rows that do not touch are relaxed in parallel, colour by colour.
 *
 * <p>It keeps apart the entries whose columns come earlier and later in that order. A forward sweep from 0 reads only the first kind, and its residual only
 * the second, so the two together cost one product with the matrix.
 */
final class GaussSeidel {
    private final double[] inverseDiagonal;
    private final int stripes;
    private final int colours;

    /** Each stripe's rows of the two triangles, with the columns of the whole matrix. */
    private final List<Triangles> parts;

    private record Triangles(int first, SparseRows earlier, SparseRows later) {}

    GaussSeidel(SparseRows a, double[] inverseDiagonal) {
        this.inverseDiagonal = inverseDiagonal;
        stripes = Stripes.count(a.values().length);
        colours = colours(a);
        int[] order = new int[a.rows()];
        for (int colour = 0, next = 0; colour < colours; colour++) {
            for (int k = colour; k < stripes; k += colours) {
                for (int i = Stripes.first(k, stripes, order.length), end = Stripes.first(k + 1, stripes, order.length);
                        i < end;
                        i++) {
                    order[i] = next++;
                }
            }
        }
        parts = IntStream.range(0, stripes)
                .parallel()
                .mapToObj(k -> split(
                        a, order, Stripes.first(k, stripes, order.length), Stripes.first(k + 1, stripes, order.length)))
                .toList();
    }

    private static Triangles split(SparseRows a, int[] order, int from, int to) {
        int[] before = new int[to - from + 1];
        int[] after = new int[before.length];
        for (int i = from; i < to; i++) {
            int earlier = 0;
            int later = 0;
            for (int e = a.start()[i], end = a.start()[i + 1]; e < end; e++) {
                int difference = order[a.columns()[e]] - order[i];
                earlier += difference >>> 31;
                later += -difference >>> 31;
            }
            before[i - from + 1] = before[i - from] + earlier;
            after[i - from + 1] = after[i - from] + later;
        }
        Triangles parts = new Triangles(
                from,
                new SparseRows(before, new int[before[to - from]], new double[before[to - from]]),
                new SparseRows(after, new int[after[to - from]], new double[after[to - from]]));
        for (int i = from, low = 0, high = 0; i < to; i++) {
            for (int e = a.start()[i], end = a.start()[i + 1]; e < end; e++) {
                int column = a.columns()[e];
                if (order[column] < order[i]) {
                    parts.earlier.columns()[low] = column;
                    parts.earlier.values()[low++] = a.values()[e];
                } else if (column != i) {
                    parts.later.columns()[high] = column;
                    parts.later.values()[high++] = a.values()[e];
                }
            }
        }
        return parts;
    }

    /** The number of colours that the stripes need. Stripes that are this far apart never touch. */
    static int colours(SparseRows a) {
        int count = Stripes.count(a.values().length);
        return 1
                + IntStream.range(0, count)
                        .parallel()
                        .map(k -> reach(a, k, count))
                        .max()
                        .orElseThrow();
    }

    /** The distance from stripe k to the farthest stripe in which it has an entry. */
    private static int reach(SparseRows a, int k, int count) {
        int least = Stripes.first(k, count, a.rows());
        int most = least;
        for (int e = a.start()[least], end = a.start()[Stripes.first(k + 1, count, a.rows())]; e < end; e++) {
            least = Math.min(least, a.columns()[e]);
            most = Math.max(most, a.columns()[e]);
        }
        int reach = 0;
        while (Stripes.first(k - reach, count, a.rows()) > least
                || (k + reach + 1 < count && Stripes.first(k + reach + 1, count, a.rows()) <= most)) {
            reach++;
        }
        return reach;
    }

    /** Overwrites x with the result of a forward sweep from 0. */
    void forward(double[] b, double[] x) {
        for (int colour = 0; colour < colours; colour++) {
            ofColour(colour).forEach(part -> {
                for (int row = 0, i = part.first; row < part.earlier.rows(); row++, i++) {
                    x[i] = (b[i] - part.earlier.times(row, x)) * inverseDiagonal[i];
                }
            });
        }
    }

    /** Writes b - A x for the x of a forward sweep. */
    void residual(double[] x, double[] residual) {
        parts.parallelStream().forEach(part -> {
            for (int row = 0; row < part.later.rows(); row++) {
                residual[part.first + row] = -part.later.times(row, x);
            }
        });
    }

    void backward(double[] b, double[] x) {
        for (int colour = colours - 1; colour >= 0; colour--) {
            ofColour(colour).forEach(part -> {
                for (int row = part.later.rows() - 1, i = part.first + row; row >= 0; row--, i--) {
                    x[i] = (b[i] - part.earlier.times(row, x) - part.later.times(row, x)) * inverseDiagonal[i];
                }
            });
        }
    }

    private Stream<Triangles> ofColour(int colour) {
        return IntStream.range(0, (stripes - colour + colours - 1) / colours)
                .parallel()
                .mapToObj(k -> parts.get(colour + k * colours));
    }
}
