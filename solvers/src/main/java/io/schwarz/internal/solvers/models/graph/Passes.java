package io.schwarz.internal.solvers.models.graph;

import io.schwarz.internal.solvers.linear.iterative.Stripes;
import io.schwarz.internal.solvers.runtime.Doubles;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What a partition does for the columns in a job of {@link GraphGradients}. A single partition does it on all cores. */
final class Passes {
    /** Some vectors that a job has left in a partition, each with all its columns, and what it found for each column. */
    record Left(double[][][] vectors, Tally[] tallies) implements Serializable {}

    /** A partition's share of a column's sums or extremes, and of its coarse right side. */
    record Tally(double[] numbers, Doubles coarse) implements Serializable {
        static final Tally NONE = new Tally(new double[0], new Doubles(new double[0]));

        Tally(double[] coarse, double... numbers) {
            this(numbers, new Doubles(coarse));
        }
    }

    /** The step of one column. One that has finished has none. */
    record Move(double alpha, double beta, Doubles coarse) implements Serializable {}

    /** The steps of all columns in one partition, with null for those that have finished. */
    record Moves(ArrayList<@Nullable Move> columns) implements Serializable {}

    private Passes() {}

    private static boolean isAlone(Substructure own) {
        return own.part().graph().halo().sent().count() == 1;
    }

    private static Left each(Substructure own, int vectors, int columns, BiFunction<Integer, double[][], Tally> work) {
        Left left = new Left(new double[vectors][columns][], new Tally[columns]);
        IntStream all = IntStream.range(0, columns);
        (isAlone(own) ? all.parallel() : all).forEach(c -> {
            double[][] made = new double[vectors][];
            left.tallies[c] = work.apply(c, made);
            IntStream.range(0, vectors).forEach(v -> left.vectors[v][c] = made[v]);
        });
        return left;
    }

    private static double times(Substructure own, double[] x, double[] product) {
        SystemPart part = own.part();
        return Stripes.sum(
                part.size(),
                isAlone(own) ? part.graph().rows().values().length : 0,
                (from, to) -> part.times(x, product, from, to));
    }

    /**
     * Leaves y = L^-1 (b - A x), and tallies the energy and the residual's scaled square. A test vector has the right side 0.
     */
    static Left residual(Substructure own, double[][] x, List<Doubles> halos) {
        SystemPart part = own.part();
        return each(own, 1, x.length, (c, made) -> {
            double[] r = new double[part.size()];
            double energy = times(own, part.graph().halo().extended(x, c, halos), r) / 2;
            double[] b = c < part.levels().length ? part.rhs(c) : new double[r.length];
            double square = 0;
            for (int i = 0; i < r.length; i++) {
                energy -= b[i] * part.absolute(c, i, x[c][i]);
                r[i] = b[i] - r[i];
                square += part.fixed().get(i) ? 0 : r[i] * r[i] / part.graph().diagonal()[i];
            }
            double[] coarse = own.forward(r);
            made[0] = r;
            return new Tally(coarse, energy, square);
        });
    }

    /**
     * From the vectors x, y, p and w, leaves x + alpha p, y - alpha w and z + beta p. It tallies the largest |z|, and the least and the
     * greatest entry of the solution.
     */
    static Left advance(Substructure own, List<double[][]> from, Moves moves) {
        return each(own, 3, moves.columns.size(), (c, made) -> {
            Move move = moves.columns.get(c);
            double[] p = from.get(2)[c];
            if (move == null) {
                Arrays.setAll(made, v -> from.get(v)[c]);
                return Tally.NONE;
            }
            made[0] = plus(from.get(0)[c], move.alpha, p);
            made[1] = plus(from.get(1)[c], -move.alpha, from.get(3)[c]);
            made[2] = own.backward(made[1], move.coarse.values());
            double largest = conjugate(made[2], move.beta, p);
            double[] ends = own.part().ends(c, made[0]);
            return new Tally(new double[0], largest, ends[0], ends[1]);
        });
    }

    private static double[] plus(double[] u, double factor, double[] v) {
        if (factor == 0) {
            return u;
        }
        double[] sum = new double[u.length];
        for (int i = 0; i < sum.length; i++) {
            sum[i] = u[i] + factor * v[i];
        }
        return sum;
    }

    /** Adds beta p to z, and returns the largest magnitude that z had. */
    private static double conjugate(double[] z, double beta, double[] p) {
        double largest = 0;
        for (int i = 0; i < z.length; i++) {
            largest = Math.abs(z[i]) > largest ? Math.abs(z[i]) : largest;
            z[i] += beta * p[i];
        }
        return largest;
    }

    /** Leaves w = L^-1 A p. It adds p'Ap and the products yy, yw and ww under D^-1 to the tallies of {@link #advance}. */
    static Left multiply(Substructure own, Left moved, List<Doubles> halos) {
        return each(own, 1, moved.tallies.length, (c, made) -> {
            double[] before = moved.tallies[c].numbers;
            if (before.length == 0) {
                made[0] = moved.vectors[1][c];
                return Tally.NONE;
            }
            double[] y = moved.vectors[1][c];
            double[] w = new double[y.length];
            double curvature = times(own, own.part().graph().halo().extended(moved.vectors[2], c, halos), w);
            double[] coarse = own.forward(w);
            double[] scale = own.inversePivots();
            double yy = 0;
            double yw = 0;
            double ww = 0;
            for (int i = 0; i < w.length; i++) {
                yy += y[i] * scale[i] * y[i];
                yw += y[i] * scale[i] * w[i];
                ww += w[i] * scale[i] * w[i];
            }
            made[0] = w;
            return new Tally(coarse, before[0], before[1], before[2], curvature, yy, yw, ww);
        });
    }
}
