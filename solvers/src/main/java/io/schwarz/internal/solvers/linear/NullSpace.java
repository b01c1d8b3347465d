package io.schwarz.internal.solvers.linear;

import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.collect.Numbering;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.datasets.matrix.Triplets;
import io.schwarz.internal.solvers.kernel.CompensatedSum;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.linear.iterative.ConjugateGradients;
import io.schwarz.internal.solvers.linear.iterative.Preconditioner;
import io.schwarz.internal.solvers.linear.laplacian.SignedComponents;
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
 * A basis of the null space of a symmetric matrix. Each vector has a pinned unknown, and raising the diagonal at the
 * pins grounds the matrix, which removes the null space.
 *
 * @param vectors as rows; each is 0 at the pins of those before it, or lies in another connected component
 * @param rest the definiteness of the grounded matrix. If that is still singular, no gap separates its null space from
 *     its small eigenvalues.
 * @param inverse that of the grounded matrix, if one has been built
 */
public record NullSpace(
        SparseRows vectors,
        int[] pins,
        Definiteness rest,
        @Nullable Inverse inverse) {
    /** With a unit diagonal, a Rayleigh quotient below this is rounding error. */
    static final double FLAT = 4e-15;

    /** A right-hand side is orthogonal to a null vector if their product is below this share of its terms. */
    private static final double BALANCE = 1e-8;

    /** The most numbers to spend on dense null vectors. */
    private static final double BUDGET = 2e7;

    public static NullSpace of(SparseRows a) {
        NullSpace constants = constantsOf(a);
        NullSpace more = constants.rest == Definiteness.SINGULAR ? search(constants.grounded(a)) : null;
        return more == null ? constants : constants.and(more, Definiteness.DEFINITE);
    }

    /** Only the constants on the components of a sparse matrix. It spares the search, which may take long. */
    public static NullSpace obvious(SparseRows a) {
        return a.isDense()
                ? new NullSpace(SparseRows.empty(0), new int[0], Definiteness.ofDense(a), null)
                : constantsOf(a);
    }

    private static NullSpace constantsOf(SparseRows a) {
        // A dominant matrix is definite, which spares the search for its components.
        if (Definiteness.isDominant(a, a.diagonal())) {
            return new NullSpace(SparseRows.empty(0), new int[0], Definiteness.DEFINITE, null);
        }
        NullSpace plain = constants(a, false);
        NullSpace constants =
                hasPositiveCoupling(a) ? plain.and(constants(plain.grounded(a), true), Definiteness.SINGULAR) : plain;
        Definiteness.Finding finding = Definiteness.examine(constants.grounded(a));
        return new NullSpace(constants.vectors, constants.pins, finding.kind(), finding.inverse());
    }

    /** Whether any row with a positive entry beside the diagonal would sum to 0 if all such entries were negative. */
    private static boolean hasPositiveCoupling(SparseRows a) {
        return IntStream.range(0, a.rows()).parallel().anyMatch(i -> {
            double margin = 0;
            double terms = 0;
            boolean positive = false;
            for (int e = a.start()[i]; e < a.start()[i + 1]; e++) {
                margin += a.columns()[e] == i ? a.values()[e] : -Math.abs(a.values()[e]);
                terms += Math.abs(a.values()[e]);
                positive |= a.columns()[e] != i && a.values()[e] > 0;
            }
            return positive && Math.abs(margin) <= FLAT * terms;
        });
    }

    /**
     * The constant on each connected component whose rows all sum to 0, pinned at the largest diagonal entry. If the vector is
     * {@code signed}, it is 1 or -1 as {@link SignedComponents} has it, on the components where that differs from the constant.
     */
    private static NullSpace constants(SparseRows a, boolean signed) {
        int size = a.rows();
        double[] diagonal = a.diagonal();
        SignedComponents components = SignedComponents.of(a, signed);
        BitSet anchored = new BitSet();
        if (signed) {
            anchored.set(0, components.count());
            components.flipped().stream().forEach(i -> anchored.clear(components.numbers()[i]));
        }
        for (int i = 0; i < size; i++) {
            double sum = 0;
            double terms = 0;
            for (int e = a.start()[i]; e < a.start()[i + 1]; e++) {
                sum += signed ? a.values()[e] * components.sign(a.columns()[e]) : a.values()[e];
                terms += Math.abs(a.values()[e]);
            }
            if (Math.abs(sum) > FLAT * terms || (terms > 0 && diagonal[i] <= 0)) {
                anchored.set(components.numbers()[i]);
            }
        }
        Triplets ones = new Triplets();
        Numbering floating = new Numbering();
        int[] pins = new int[components.count() - anchored.cardinality()];
        for (int i = 0; i < size; i++) {
            if (!anchored.get(components.numbers()[i])) {
                int before = floating.size();
                int number = floating.add(components.numbers()[i]);
                ones.add(number, i, components.sign(i));
                pins[number] = number == before || diagonal[i] > diagonal[pins[number]] ? i : pins[number];
            }
        }
        return new NullSpace(ones.toRows(pins.length), pins, Definiteness.SINGULAR, null);
    }

    private NullSpace and(NullSpace more, Definiteness kind) {
        return new NullSpace(
                SparseRows.stacked(List.of(vectors, more.vectors)),
                IntStream.concat(Arrays.stream(pins), Arrays.stream(more.pins)).toArray(),
                kind,
                null);
    }

    /**
     * Projects random vectors onto the null space until one brings nothing new. Returns null on meeting a vector whose
     * Rayleigh quotient is small but above rounding.
     */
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

    /** Projects onto the null space, by iterative refinement with the shifted matrix. */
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

    /** The matrix with its diagonal doubled at each pin, or set to 1 there if it was 0. */
    public SparseRows grounded(SparseRows a) {
        if (pins.length == 0) {
            return a;
        }
        double[] diagonal = a.diagonal();
        double[] added = new double[a.rows()];
        Arrays.stream(pins).forEach(pin -> added[pin] = diagonal[pin] > 0 ? diagonal[pin] : 1);
        return a.plus(1, SparseRows.diagonalOf(added)).withoutZeros();
    }

    /** The pin of a null vector to which a right-hand side is not orthogonal, if there is one. */
    public OptionalInt unbalanced(double[] b) {
        return IntStream.range(0, pins.length)
                .filter(k -> {
                    CompensatedSum product = new CompensatedSum();
                    double terms = 0;
                    for (int e = vectors.start()[k]; e < vectors.start()[k + 1]; e++) {
                        product.add(vectors.values()[e] * b[vectors.columns()[e]]);
                        terms += Math.abs(vectors.values()[e] * b[vectors.columns()[e]]);
                    }
                    return Math.abs(product.value()) > BALANCE * terms;
                })
                .map(k -> pins[k])
                .findFirst();
    }
}
