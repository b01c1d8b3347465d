package io.schwarz.internal.solvers.linear.dense;

import io.schwarz.internal.solvers.kernel.Kernels;
import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.linear.direct.SupernodalStorage;
import io.schwarz.internal.solvers.linear.direct.Supernodes;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** A full symmetric positive semidefinite matrix, summed from outer products, with its Cholesky factor. */
public final class DenseMatrix {
    private static final Workspace.Slot<double[]> PRODUCT = Workspace.doubles();

    private final int size;
    private final Supernodes panels;
    private final SupernodalStorage storage;
    private final double[] entries;
    private double[] factor = {};
    private @Nullable BitSet factoredWith;

    public DenseMatrix(int size) {
        this.size = size;
        this.panels = Supernodes.dense(size);
        this.storage = new SupernodalStorage(panels);
        this.entries = new double[storage.length()];
    }

    /** Gives the entry in a row at or below the column. */
    public interface Entries {
        double at(int row, int column);
    }

    public static DenseMatrix of(int size, Entries source) {
        DenseMatrix matrix = new DenseMatrix(size);
        for (int column = 0; column < size; column++) {
            int top = matrix.storage.position(column, column) - column;
            for (int row = column; row < size; row++) {
                matrix.entries[top + row] = source.at(row, column);
            }
        }
        return matrix;
    }

    /**
     * Adds x x' for {@code count} vectors x, which are stored end to end. The array needs room after them for one more
     * vector and for {@link Kernels#GRAM_TILE} entries.
     */
    public void addOuterProducts(double[] vectors, int count, Workspace workspace) {
        for (int s = 0; s < panels.count(); s++) {
            int first = panels.firstColumn()[s];
            int stride = Kernels.padded(size - first);
            double[] product = workspace.doubles(PRODUCT, stride * Kernels.padded(panels.width(s)));
            Kernels.fastestGram(vectors, first, size, size - first, panels.width(s), count, product);
            for (int j = 0; j < panels.width(s); j++) {
                int top = storage.position(first + j, first + j) - j;
                for (int i = j; i < size - first; i++) {
                    entries[top + i] += product[j * stride + i];
                }
            }
        }
        factoredWith = null;
    }

    /** The entry in a row at or below the column. */
    public double get(int row, int column) {
        return entries[storage.position(row, column)];
    }

    public void add(int row, int column, double value) {
        entries[storage.position(row, column)] += value;
        factoredWith = null;
    }

    /** Solves in place on the rows that are not held, and sets the others to 0. */
    public void solve(double[] x, BitSet held, Workspace workspace) {
        if (!held.equals(factoredWith)) {
            factor = entries.clone();
            for (int column = 0; column < size; column++) {
                int top = storage.position(column, column) - column;
                if (held.get(column)) {
                    Arrays.fill(factor, top + column, top + size, 0);
                }
                for (int row = held.nextSetBit(column); row >= 0; row = held.nextSetBit(row + 1)) {
                    factor[top + row] = 0;
                }
            }
            storage.factor(factor, workspace);
            factoredWith = held;
        }
        held.stream().forEach(row -> x[row] = 0);
        storage.solve(factor, x, workspace);
    }
}
