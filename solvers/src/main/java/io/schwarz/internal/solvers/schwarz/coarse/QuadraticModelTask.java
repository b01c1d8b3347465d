package io.schwarz.internal.solvers.schwarz.coarse;

import io.schwarz.internal.datasets.collect.DoubleList;
import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.linear.SymmetricMatrix;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.runtime.Doubles;
import io.schwarz.internal.solvers.schwarz.engine.Exchange;
import io.schwarz.internal.solvers.schwarz.engine.IndexRuns;
import io.schwarz.internal.solvers.schwarz.engine.SummingTask;
import io.schwarz.internal.solvers.schwarz.engine.Task;
import io.schwarz.internal.solvers.schwarz.problem.SmoothSubdomain;
import io.schwarz.internal.solvers.schwarz.problem.Terms;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.List;

/**
 * Sums the quadratic model of F at a point over the span of a few directions D and the coarse functions P. Its inputs
 * are the point, the directions and, if {@code masked}, a vector of zeros and ones by which P's rows are multiplied.
 *
 * @param coarseSize the number of coarse functions, or 0 to leave them out
 * @param withMatrix whether P'HP is wanted
 * @param withPattern whether the places of its entries are wanted too; they are the same each time
 */
public record QuadraticModelTask(
        int directions, int coarseSize, double damping, boolean masked, boolean withMatrix, boolean withPattern)
        implements Task<SmoothSubdomain, QuadraticModelTask.Sums> {
    private static final Workspace.Slot<double[]> POINT = Workspace.doubles();
    private static final Workspace.Slot<double[]> MASK = Workspace.doubles();
    private static final Workspace.Slot<double[]> COLUMN = Workspace.doubles();
    private static final List<Workspace.Slot<double[]>> DIRECTIONS =
            List.of(Workspace.doubles(), Workspace.doubles(), Workspace.doubles());

    /** With the columns Y = [g, HD]: D'Y and P'Y column by column, and the entries of P'HP subdomain by subdomain. */
    public static final class Sums implements Serializable {
        private static final long serialVersionUID = 1;

        public final double[] alongDirections;
        public transient double[] alongCoarse;
        final DoubleList entries = new DoubleList();
        final IntList pattern = new IntList();

        Sums(int directions, int coarseSize) {
            alongDirections = new double[directions * (directions + 1)];
            alongCoarse = new double[coarseSize * (directions + 1)];
        }

        /** A partition touches few coarse functions, and sends only those. */
        private void writeObject(ObjectOutputStream out) throws IOException {
            out.defaultWriteObject();
            IndexRuns touched = IndexRuns.ofNonzeros(alongCoarse);
            out.writeInt(alongCoarse.length);
            out.writeObject(touched);
            out.writeObject(new Doubles(touched.pack(alongCoarse, 0)));
        }

        private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
            in.defaultReadObject();
            alongCoarse = new double[in.readInt()];
            ((IndexRuns) in.readObject()).unpack(((Doubles) in.readObject()).values(), alongCoarse, 0);
        }
    }

    @Override
    public Sums emptyTally() {
        return new Sums(directions, coarseSize);
    }

    @Override
    public void run(SmoothSubdomain subdomain, Exchange exchange, Sums sums) {
        Terms share = subdomain.problem().share();
        int[] entries = share.entries();
        Workspace workspace = exchange.workspace();
        double[] column = workspace.doubles(COLUMN, entries.length);
        SymmetricMatrix hessian = share.linearise(exchange.read(0, entries, POINT), damping, column, workspace);
        double[] mask = masked ? exchange.read(1 + directions, entries, MASK) : null;
        for (int k = 0; k < directions; k++) {
            exchange.read(1 + k, entries, DIRECTIONS.get(k));
        }
        for (int j = 0; j <= directions; j++) {
            if (j > 0) {
                hessian.multiply(workspace.get(DIRECTIONS.get(j - 1)), column);
            }
            for (int k = 0; k < directions; k++) {
                sums.alongDirections[j * directions + k] +=
                        Dense.dot(workspace.get(DIRECTIONS.get(k)), column, entries.length);
            }
            for (int i = 0; mask != null && i < entries.length; i++) {
                column[i] *= mask[i];
            }
            if (coarseSize > 0) {
                subdomain.restriction().addRestricted(column, sums.alongCoarse, j * coarseSize);
            }
        }
        if (withMatrix) {
            subdomain.restriction().appendProduct(hessian, mask, sums.entries, workspace);
        }
        if (withPattern) {
            subdomain.restriction().appendPattern(sums.pattern);
        }
    }

    @Override
    public void merge(Sums sums, Sums later) {
        SummingTask.add(sums.alongDirections, later.alongDirections);
        SummingTask.add(sums.alongCoarse, later.alongCoarse);
        for (int i = 0; i < later.entries.size(); i++) {
            sums.entries.add(later.entries.get(i));
        }
        sums.pattern.addAll(later.pattern.toArray());
    }
}
