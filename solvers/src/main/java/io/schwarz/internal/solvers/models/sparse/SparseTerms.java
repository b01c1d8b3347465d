package io.schwarz.internal.solvers.models.sparse;

import io.schwarz.internal.datasets.collect.DoubleList;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.partitioners.graph.Neighbourhood;
import io.schwarz.internal.solvers.kernel.CompensatedSum;
import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.linear.Sparsity;
import io.schwarz.internal.solvers.linear.SymmetricMatrix;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import io.schwarz.internal.solvers.schwarz.problem.Terms;
import java.util.Arrays;
import java.util.Objects;

/**
 * The terms of a {@link SparseProblem} at some unknowns. The matrix is taken as weighted edges and row sums, so that
 * each edge can belong to one share.
 */
final class SparseTerms implements Terms {
    private static final Workspace.Slot<SymmetricMatrix> HESSIAN = SymmetricMatrix.slot();
    private static final Workspace.Slot<double[]> MAXIMISERS = Workspace.doubles();

    private final SparseProblem problem;
    private final int[] entries;
    private final SymmetricMatrix matrix;
    private final double[] rhs;
    private final double[] kinks;
    private final double[] shifts; // added to the Hessian's diagonal, but not to the energy
    private final int[] rows;
    private final int centres; // the entry of the first centre; the proximal weight and any offsets follow
    private final SparseRows forms; // of the conjugate terms in rows, numbered locally
    private final int[] edges; // of each form's pairs of entries, or -1 where neither is free

    /** {@code termsAt} has the conjugate terms that read each unknown. */
    SparseTerms(SparseProblem problem, SparseRows termsAt, Neighbourhood near, int inner, boolean reach) {
        this.problem = problem;
        SparseRows a = problem.a;
        boolean semidefinite = problem.quadratic.semidefinite();
        centres = near.size();
        LocalEdges pairs = new LocalEdges();
        DoubleList couplings = new DoubleList();
        double[] excess = new double[inner];

        rhs = new double[inner];
        shifts = new double[semidefinite ? inner : 0];
        kinks = new double[problem.isBounded() ? inner : 0];
        for (int i = 0; i < inner; i++) {
            int row = near.member(i);
            rhs[i] = problem.b[row];
            // Where the edge weights are huge, the row's sum is far below the rounding of a plain sum.
            CompensatedSum rowSum = new CompensatedSum();
            for (int e = a.start()[row]; e < a.start()[row + 1]; e++) {
                int j = near.position(a.columns()[e]);
                rowSum.add(a.values()[e]);
                if (semidefinite) {
                    // It must outweigh the rounding of the row's sum, which grows with the row's length.
                    shifts[i] += (j == i ? 1e-12 : 1e-15 * Math.sqrt(a.start()[row + 1] - a.start()[row]))
                            * Math.abs(a.values()[e]);
                }
                if (reach ? j > i : problem.globalIndex(a.columns()[e]) > problem.globalIndex(row)) {
                    pairs.addNew(i, j);
                    couplings.add(-a.values()[e]);
                }
            }
            excess[i] = rowSum.value() + (semidefinite ? shifts[i] : 0);
        }
        Arrays.setAll(kinks, i -> problem.quadratic.bounds().kink(near.member(i)));
        SparseRows all = problem.conjugates == null ? SparseRows.empty(0) : problem.conjugates.forms();
        rows = LocalEdges.termsOf(all, termsAt, near, inner, reach);
        forms = all.rows(rows, near::position);
        edges = pairs.within(forms.start(), forms.columns(), reach ? inner : near.size());
        entries = new int
                [centres
                        + (problem.conjugates == null ? 0 : rows.length + 1)
                        + (problem.hasOffsets() ? rows.length : 0)];
        Arrays.setAll(entries, i -> i < centres ? near.member(i) : parameter(i - centres));
        matrix = new SymmetricMatrix(pairs.sparsity(entries.length, reach ? inner : 0)).freeze();
        System.arraycopy(couplings.toArray(), 0, matrix.coupling(), 0, couplings.size());
        System.arraycopy(excess, 0, matrix.excess(), 0, inner);
    }

    private int parameter(int k) {
        return k < rows.length
                ? problem.b.length + rows[k]
                : k == rows.length ? problem.proximalEntry() : problem.offsetEntry(rows[k - rows.length - 1]);
    }

    private ConjugateTerms conjugates() {
        return Objects.requireNonNull(problem.conjugates);
    }

    @Override
    public int[] entries() {
        return entries;
    }

    @Override
    public Sparsity sparsity() {
        return matrix.sparsity();
    }

    @Override
    public boolean isQuadratic() {
        return problem.isQuadratic();
    }

    private double centre(double[] x, int k) {
        return x[centres + k];
    }

    private double excess(int i) {
        return shifts.length == 0 ? matrix.excess()[i] : matrix.excess()[i] - shifts[i];
    }

    private double proximal(double[] x) {
        return x[centres + rows.length];
    }

    private double argument(double[] x, int k) {
        return forms.times(k, x) + (problem.hasOffsets() ? x[centres + rows.length + 1 + k] : 0);
    }

    @Override
    public void addValue(double[] x, CompensatedSum sum) {
        int[] first = sparsity().first();
        int[] second = sparsity().second();
        for (int e = 0; e < first.length; e++) {
            double difference = x[first[e]] - x[second[e]];
            sum.add(matrix.coupling()[e] * difference * difference / 2);
        }
        for (int i = 0; i < rhs.length; i++) {
            sum.add(x[i] * (excess(i) * x[i] / 2 - rhs[i]) + (kinks.length == 0 ? 0 : kinks[i] * Math.abs(x[i])));
            sum.add(problem.globalIndex(entries[i]) == 0 ? problem.quadratic.constant() : 0);
        }
        for (int k = 0; k < rows.length; k++) {
            double t = argument(x, k);
            double maximiser = conjugates().at(rows[k], t, centre(x, k), proximal(x));
            sum.add(t * maximiser
                    - conjugates().cost(rows[k], maximiser)
                    - proximal(x) * Math.pow(maximiser - centre(x, k), 2) / 2);
        }
    }

    @Override
    public double change(double[] x, double[] d, double t, Workspace workspace) {
        int[] first = sparsity().first();
        int[] second = sparsity().second();
        double[] coupling = matrix.coupling();
        double sum = 0;
        for (int e = 0; e < first.length; e++) {
            double step = t * (d[first[e]] - d[second[e]]);
            sum += coupling[e] * step * (x[first[e]] - x[second[e]] + step / 2);
        }
        for (int i = 0; i < rhs.length; i++) {
            sum += t * d[i] * (excess(i) * (x[i] + t * d[i] / 2) - rhs[i]);
        }
        for (int i = 0; i < kinks.length; i++) {
            sum += kinks[i] * Bounds.changeOfMagnitude(x[i], t * d[i]);
        }
        for (int k = 0; k < rows.length; k++) {
            sum += conjugates().change(rows[k], argument(x, k), t * forms.times(k, d), centre(x, k), proximal(x));
        }
        return sum;
    }

    @Override
    public SymmetricMatrix linearise(double[] x, double damping, double[] gradient, Workspace workspace) {
        matrix.multiply(x, gradient);
        for (int i = 0; i < rhs.length; i++) {
            gradient[i] += (kinks.length == 0 ? 0 : kinks[i] * Math.signum(x[i]))
                    - (shifts.length == 0 ? rhs[i] : rhs[i] + shifts[i] * x[i]);
        }
        return problem.conjugates == null
                ? matrix
                : addConjugates(x, damping, gradient, workspace.get(HESSIAN).copy(matrix), workspace);
    }

    private SymmetricMatrix addConjugates(
            double[] x, double damping, double[] gradient, SymmetricMatrix hessian, Workspace workspace) {
        double[] found = workspace.doubles(MAXIMISERS, rows.length);
        for (int k = 0; k < rows.length; k++) {
            found[k] = conjugates().at(rows[k], argument(x, k), centre(x, k), proximal(x));
            forms.addRow(k, found[k], gradient, 0);
        }
        // An arc on its bound may have to carry about as much as the nodes are out of balance. A share cannot see that.
        int free = sparsity().free();
        double imbalance =
                free > 0 ? Math.sqrt(Dense.dot(gradient, gradient, free) / free) : damping * problem.softness;
        double further = problem.softness == 0 ? 0 : 0.1 * imbalance + 1e-13 * problem.softness;
        for (int k = 0, pair = 0; k < rows.length; k++) {
            double slope = conjugates().slope(rows[k], argument(x, k), found[k], centre(x, k), proximal(x), further);
            double sum = 0;
            for (int e = forms.start()[k]; e < forms.start()[k + 1]; e++) {
                sum += forms.values()[e];
                for (int other = forms.start()[k]; other < e; other++, pair++) {
                    if (edges[pair] >= 0) {
                        hessian.coupling()[edges[pair]] -= slope * forms.values()[e] * forms.values()[other];
                    }
                }
            }
            for (int e = forms.start()[k]; e < forms.start()[k + 1]; e++) {
                // Prices are determined only up to a constant, which the last term fixes.
                hessian.excess()[forms.columns()[e]] += slope * forms.values()[e] * (sum + 1e-12 * forms.values()[e]);
            }
        }
        return hessian;
    }
}
