package io.schwarz.internal.solvers.linear;

import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.collect.Numbering;
import io.schwarz.internal.datasets.collect.UnionFind;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.datasets.matrix.Triplets;
import io.schwarz.internal.solvers.kernel.CompensatedSum;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.linear.iterative.ConjugateGradients;
import io.schwarz.internal.solvers.linear.iterative.Preconditioner;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The vectors that a symmetric matrix takes to 0, each with a row at which a spring to the ground would hold it.
 *
 * @param vectors as rows; each is 0 at the pins of those before it, or lies in another connected piece
 * @param rest what the matrix is with those springs. If that is singular still, its null space fades into directions
 *     that are only soft.
 * @param inverse of the matrix with those springs, if one has been made
 */
public record NullSpace(
        SparseRows vectors,
        int[] pins,
        Definiteness rest,
        @Nullable Inverse inverse) {
    /** With a unit diagonal, a curvature below this is rounding. */
    static final double FLAT = 4e-15;

    /** The share of its own terms by which a right side may fail to balance. */
    private static final double BALANCE = 1e-8;

    /** The most numbers to spend on dense null vectors. */
    private static final double BUDGET = 2e7;

    public static NullSpace of(SparseRows a) {
        NullSpace constants = constants(a);
        SparseRows grounded = constants.grounded(a);
        Definiteness.Finding finding = Definiteness.examine(grounded);
        Definiteness kind = finding.kind();
        NullSpace more = kind == Definiteness.SINGULAR ? search(grounded) : null;
        if (more == null) {
            return new NullSpace(constants.vectors, constants.pins, kind, finding.inverse());
        }
        return new NullSpace(
                SparseRows.stacked(List.of(constants.vectors, more.vectors)),
                IntStream.concat(Arrays.stream(constants.pins), Arrays.stream(more.pins))
                        .toArray(),
                Definiteness.DEFINITE,
                null);
    }

    /** A constant on each connected piece whose rows all sum to 0. Its stiffest row holds it. */
    private static NullSpace constants(SparseRows a) {
        int size = a.rows();
        double[] diagonal = a.diagonal();
        UnionFind pieces = new UnionFind(size);
        BitSet leaking = new BitSet();
        for (int i = 0; i < size; i++) {
            double sum = 0;
            double terms = 0;
            for (int e = a.start()[i]; e < a.start()[i + 1]; e++) {
                sum += a.values()[e];
                terms += Math.abs(a.values()[e]);
                if (a.columns()[e] < i) {
                    pieces.join(i, a.columns()[e]);
                }
            }
            leaking.set(i, Math.abs(sum) > FLAT * terms || (terms > 0 && diagonal[i] <= 0));
        }
        BitSet held = new BitSet();
        leaking.stream().forEach(i -> held.set(pieces.find(i)));
        Numbering floating = new Numbering();
        Triplets ones = new Triplets();
        int[] stiffest = new int[size];
        for (int i = 0; i < size; i++) {
            int root = pieces.find(i);
            if (!held.get(root)) {
                ones.add(floating.add(root), i, 1);
                stiffest[root] = root == i || diagonal[i] > diagonal[stiffest[root]] ? i : stiffest[root];
            }
        }
        int[] pins =
                Arrays.stream(floating.intKeys()).map(root -> stiffest[root]).toArray();
        return new NullSpace(ones.toRows(floating.size()), pins, Definiteness.SINGULAR, null);
    }

    /** Filters random vectors until one brings nothing new. Gives up at one that is soft but not null. */
    private static @Nullable NullSpace search(SparseRows a) {
        int size = a.rows();
        SparseRows unit = Definiteness.withUnitDiagonal(a);
        UnaryOperator<double[]> filter = filter(unit);
        SplittableRandom random = new SplittableRandom(1);
        List<double[]> found = new ArrayList<>();
        IntList pins = new IntList();
        while ((double) found.size() * size < Math.max(BUDGET, 8.0 * size)) {
            double[] x = filter.apply(random.doubles(size, -1, 1).toArray());
            for (int k = 0; k < found.size(); k++) {
                x = Dense.combine(1, x, -x[pins.get(k)] / found.get(k)[pins.get(k)], found.get(k));
            }
            if (Dense.dot(x, x, size) < 1e-8) {
                double[] diagonal = a.diagonal();
                Triplets entries = new Triplets();
                IntStream.range(0, found.size() * size)
                        .forEach(e -> entries.add(
                                e / size, e % size, found.get(e / size)[e % size] / Math.sqrt(diagonal[e % size])));
                return found.isEmpty()
                        ? null
                        : new NullSpace(entries.toRows(found.size()), pins.toArray(), Definiteness.DEFINITE, null);
            }
            if (!(Math.abs(Definiteness.curvature(unit, x)) <= FLAT)) {
                return null;
            }
            found.add(x);
            pins.add(Dense.largest(x, size, 1)[0]);
        }
        return null;
    }

    /** Takes from a vector all that the matrix can see. */
    private static UnaryOperator<double[]> filter(SparseRows unit) {
        SparseRows shifted = Definiteness.shifted(unit);
        Inverse inverse = Inverse.of(shifted, false);
        boolean cheap = inverse.isFactor();
        Preconditioner solver = cheap
                ? inverse.preconditioner()
                : Preconditioner.of(new ConjugateGradients(shifted, inverse.preconditioner()).asFactor());
        return first -> {
            double[] x = first;
            for (int round = 0; round < (cheap ? 8 : 3); round++) {
                x = solver.refine(x, unit.times(x));
            }
            return x;
        };
    }

    /** The matrix with the springs. Each is as stiff as its row. */
    public SparseRows grounded(SparseRows a) {
        if (pins.length == 0) {
            return a;
        }
        double[] diagonal = a.diagonal();
        double[] springs = new double[a.rows()];
        Arrays.stream(pins).forEach(pin -> springs[pin] = diagonal[pin] > 0 ? diagonal[pin] : 1);
        return a.plus(1, SparseRows.diagonalOf(springs)).withoutZeros();
    }

    /** The pin of a null vector along which a right side pushes, if there is one. */
    public OptionalInt unbalanced(double[] b) {
        return IntStream.range(0, pins.length)
                .filter(k -> {
                    CompensatedSum push = new CompensatedSum();
                    double terms = 0;
                    for (int e = vectors.start()[k]; e < vectors.start()[k + 1]; e++) {
                        push.add(vectors.values()[e] * b[vectors.columns()[e]]);
                        terms += Math.abs(vectors.values()[e] * b[vectors.columns()[e]]);
                    }
                    return Math.abs(push.value()) > BALANCE * terms;
                })
                .map(k -> pins[k])
                .findFirst();
    }
}
