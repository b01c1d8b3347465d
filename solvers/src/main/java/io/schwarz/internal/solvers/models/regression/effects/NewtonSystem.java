package io.schwarz.internal.solvers.models.regression.effects;

import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.linear.dense.DroppingCholesky;
import io.schwarz.internal.solvers.models.regression.rows.DesignMatrix;
import io.schwarz.internal.solvers.schwarz.newton.DenseQuadratic;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Newton's system on the levels in the index and the features, once the groups are eliminated: (S B; B' G). It frees the features of the
 * effects, as in the theorem of Frisch, Waugh and Lovell. With S U = B, what is left is the small matrix M = G - B'U, whose inverse is the
 * features' covariance.
 */
final class NewtonSystem {
    /** A feature is aliased if the effects and the earlier features leave less than this share of its sum of squares. */
    private static final double ALIASED = 1e-10;

    /** The share of its first size that is left of a residual. M has about that error, beside G. */
    private static final double EXACT = 1e-14;

    /** Relative to its scale, a residual of this size is rounding. */
    private static final double ROUNDING = 1e-19;

    /** A step in the levels and the features, with the gain that the expansion promises for it, as a share of the total weight. */
    record Direction(double[] rest, double decrement, boolean converged) {}

    final Expansion expansion;
    final SchurComplement schur;

    /** The columns of U. */
    final List<double[]> freed;

    private final Design design;
    private final int count;
    private final double[][] m;
    private final SchurComplement.Solved first;

    /** The step from the expansion's own point is solved with the columns of U, to this share of its residual. */
    NewtonSystem(Design design, SchurComplement.Plan plan, Expansion expansion, double share) {
        this.design = design;
        this.expansion = expansion;
        schur = new SchurComplement(design, plan, expansion);
        count = expansion.columns().length;
        List<double[]> rights = IntStream.rangeClosed(0, count)
                .mapToObj(a -> a < count ? expansion.coupling(a) : expansion.levelSlopes())
                .toList();
        first = schur.solve(
                rights,
                Math.max(EXACT, share),
                IntStream.rangeClosed(0, count)
                        .mapToDouble(a -> a < count ? ROUNDING * expansion.square(a) : floor(expansion))
                        .toArray());
        freed = first.solutions().subList(0, count);
        m = new double[count][count];
        int levels = design.levels();
        for (int a = 0; a < count; a++) {
            for (int b = 0; b <= a; b++) {
                // This is G - 2 B'U + U'SU, whose error is of the second order in that of U.
                m[a][b] = expansion.gram(a, b)
                        - Dense.dot(rights.get(a), freed.get(b), levels)
                        - Dense.dot(freed.get(a), first.residuals().get(b), levels);
                m[b][a] = m[a][b];
            }
        }
    }

    private double floor(Expansion at) {
        return ROUNDING * at.objective() * design.census().weight();
    }

    /** The features among some that have no estimate of their own, by their numbers. The intercept counts as the first. */
    BitSet aliased(IntPredicate unpenalised) {
        int[] columns = expansion.columns();
        int[] order = IntStream.range(0, count)
                .filter(a -> unpenalised.test(columns[a]))
                .boxed()
                .sorted(Comparator.comparing(a -> columns[a] < design.width()))
                .mapToInt(a -> a)
                .toArray();
        BitSet aliased = new BitSet();
        new DroppingCholesky(order.length, (a, b) -> m[order[a]][order[b]], a -> ALIASED * expansion.square(order[a]))
                .dropped().stream().forEach(a -> aliased.set(columns[order[a]]));
        return aliased;
    }

    /** The inverse of M with the features' ridges, column by column. It has zeros for those that are left out. */
    double[] inverse(BitSet leftOut) {
        double[][] h = penalised(leftOut);
        return new DroppingCholesky(count, (a, b) -> leftOut.get(expansion.columns()[a]) ? 0 : h[a][b], 0.0).inverse();
    }

    /** A feature that is left out has a row of the identity. */
    private double[][] penalised(BitSet leftOut) {
        int[] columns = expansion.columns();
        double[][] h = new double[count][count];
        for (int a = 0; a < count; a++) {
            for (int b = 0; b < count; b++) {
                h[a][b] = leftOut.get(columns[a]) || leftOut.get(columns[b]) ? 0 : m[a][b];
            }
            h[a][a] = leftOut.get(columns[a])
                    ? 1
                    : Math.max(h[a][a], 1e-15 * expansion.square(a) + Double.MIN_NORMAL)
                            + design.census().weight() * design.penalty().l2[columns[a]];
        }
        return h;
    }

    /** Newton's proximal step from a point that has this system's curvatures. At another point than its own, a rough step is enough. */
    Direction direction(Expansion at, BitSet leftOut) {
        boolean own = at.equals(expansion);
        double[] slopes = at.levelSlopes();
        SchurComplement.Solved solved = own ? first : schur.solve(List.of(slopes), 1e-4, new double[] {floor(at)});
        double[] step = solved.solutions().get(own ? count : 0);
        double[] residual = solved.residuals().get(own ? count : 0);
        int levels = design.levels();
        int[] columns = expansion.columns();
        double weight = design.census().weight();
        double[] b = Dense.pick(design.features(at.point.rest()), columns);
        double[] gradient = at.featureSlopes();
        for (int a = 0; a < count; a++) {
            double reduced = gradient[a]
                    - Dense.dot(expansion.coupling(a), step, levels)
                    - Dense.dot(freed.get(a), residual, levels);
            gradient[a] = leftOut.get(columns[a]) ? 0 : weight * design.penalty().l2[columns[a]] * b[a] - reduced;
        }
        Bounds kinks = design.penalty().on(columns);
        kinks = new Bounds(kinks.lower(), kinks.upper(), Dense.combine(weight, kinks.kinks(), 0, kinks.kinks()));
        double[] next = new DenseQuadratic(penalised(leftOut), gradient, b, kinks).minimiser(point -> {});
        double[] rest = Arrays.copyOf(step, at.point.rest().length);
        double gain = at.groupGain() + Dense.dot(slopes, step, levels);
        for (int a = 0; a < count; a++) {
            rest[levels + columns[a]] = next[a] - b[a];
            DesignMatrix.addScaled(b[a] - next[a], freed.get(a), 0, rest, 0, levels);
            gain -= gradient[a] * (next[a] - b[a]) + kinks.kink(a) * Bounds.changeOfMagnitude(b[a], next[a] - b[a]);
        }
        return new Direction(rest, Math.max(0, gain) / 2 / weight, schur.hasConverged());
    }

    /** The sum of g' inverse(S B; B' G) g over some right sides g, each of which has the levels and then the columns. */
    double inverseForm(List<double[]> rights, BitSet leftOut) {
        int levels = design.levels();
        List<double[]> own =
                rights.stream().map(right -> Arrays.copyOf(right, levels)).toList();
        List<double[]> solutions =
                schur.solve(own, 1e-7, new double[rights.size()]).solutions();
        double[] inverse = inverse(leftOut);
        double sum = 0;
        for (int k = 0; k < rights.size(); k++) {
            double[] right = rights.get(k);
            double[] reduced = IntStream.range(0, count)
                    .mapToDouble(a -> right[levels + a] - Dense.dot(freed.get(a), right, levels))
                    .toArray();
            sum += Dense.dot(right, solutions.get(k), levels);
            for (int i = 0; i < count * count; i++) {
                sum += reduced[i / count] * inverse[i] * reduced[i % count];
            }
        }
        return sum;
    }
}
