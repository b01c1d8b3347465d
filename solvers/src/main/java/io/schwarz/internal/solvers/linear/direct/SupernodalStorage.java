package io.schwarz.internal.solvers.linear.direct;

import io.schwarz.internal.solvers.kernel.Kernels;
import io.schwarz.internal.solvers.kernel.Workspace;
import java.util.Arrays;

/**
 * A right-looking supernodal Cholesky factorisation. Each supernode is a dense panel. The panels are factorised in
 * turn, and the outer product of each is subtracted from those after it.
 */
public final class SupernodalStorage implements Cholesky.Storage {
    private static final Workspace.Slot<double[]> PRODUCT = Workspace.doubles();
    private static final Workspace.Slot<double[]> DIAGONAL = Workspace.doubles();
    private static final Workspace.Slot<double[]> GATHERED = Workspace.doubles();
    private static final Workspace.Slot<int[]> PLACES = Workspace.ints();
    private static final int BLOCK = 4;

    private final Supernodes supernodes;
    private final int[] panels;
    private final int[] owner; // the supernode of each column
    private final int tallest;

    public SupernodalStorage(Supernodes supernodes) {
        this.supernodes = supernodes;
        panels = new int[supernodes.count() + 1];
        owner = new int[supernodes.firstColumn()[supernodes.count()]];
        int most = 0;
        for (int s = 0; s < supernodes.count(); s++) {
            int height = supernodes.rows()[s].length;
            panels[s + 1] = Cholesky.checked(panels[s] + (long) height * supernodes.width(s), owner.length);
            Arrays.fill(owner, supernodes.firstColumn()[s], supernodes.firstColumn()[s + 1], s);
            most = Math.max(most, height);
        }
        tallest = most;
    }

    @Override
    public int length() {
        return panels[supernodes.count()] + Kernels.GRAM_TILE;
    }

    @Override
    public int position(int row, int column) {
        int s = owner[column];
        int[] rows = supernodes.rows()[s];
        return panels[s] + (column - rows[0]) * rows.length + Arrays.binarySearch(rows, row);
    }

    @Override
    public int margin() {
        return 0;
    }

    @Override
    public void factor(double[] entries, Workspace workspace) {
        double[] diagonal = workspace.doubles(DIAGONAL, owner.length);
        for (int column = 0; column < owner.length; column++) {
            int[] rows = supernodes.rows()[owner[column]];
            diagonal[column] = entries[panels[owner[column]] + (column - rows[0]) * (rows.length + 1)];
        }
        for (int s = 0; s < supernodes.count(); s++) {
            factorPanel(s, entries, diagonal, workspace);
            int[] rows = supernodes.rows()[s];
            for (int from = supernodes.width(s); from < rows.length; ) {
                from = update(s, from, entries, workspace);
            }
        }
    }

    private void factorPanel(int s, double[] l, double[] diagonal, Workspace workspace) {
        int height = supernodes.rows()[s].length;
        int width = supernodes.width(s);
        double[] product = workspace.doubles(PRODUCT, Kernels.padded(tallest) * BLOCK);
        for (int block = 0; block < width; block += BLOCK) {
            int columns = Math.min(BLOCK, width - block);
            Kernels.BEST.gram(l, panels[s] + block, height, height - block, columns, block, product);
            for (int j = 0; j < columns; j++) {
                int top = panels[s] + (block + j) * (height + 1);
                finishColumn(
                        l,
                        top,
                        height - block - j,
                        j,
                        height,
                        product,
                        j * (Kernels.padded(height - block) + 1),
                        diagonal[supernodes.firstColumn()[s] + block + j]);
            }
        }
    }

    /** Subtracts the earlier blocks' product and the block's earlier columns, and divides by the pivot's root. */
    private static void finishColumn(
            double[] l, int top, int length, int earlier, int stride, double[] product, int at, double diagonal) {
        // Columns that the block does not have yet count with a factor of 0.
        int a = earlier > 0 ? top - stride : top;
        int b = earlier > 1 ? top - 2 * stride : top;
        int c = earlier > 2 ? top - 3 * stride : top;
        double fa = earlier > 0 ? l[a] : 0;
        double fb = earlier > 1 ? l[b] : 0;
        double fc = earlier > 2 ? l[c] : 0;
        double inverse = Kernels.inverseRoot(l[top] - product[at] - fa * fa - fb * fb - fc * fc, diagonal);
        for (int i = 1; i < length; i++) {
            l[top + i] = (l[top + i] - product[at + i] - fa * l[a + i] - fb * l[b + i] - fc * l[c + i]) * inverse;
        }
        l[top] = inverse;
    }

    /** Updates the supernode that owns the panel's row {@code from}. Returns the first row that belongs to the next. */
    private int update(int s, int from, double[] l, Workspace workspace) {
        int[] rows = supernodes.rows()[s];
        int target = owner[rows[from]];
        int[] targetRows = supernodes.rows()[target];
        int count = rows.length - from;
        int[] places = workspace.ints(PLACES, tallest);
        int columns = 0;
        for (int i = 0, place = rows[from] - targetRows[0]; i < count; i++) {
            while (targetRows[place] != rows[from + i]) {
                place++;
            }
            places[i] = place;
            columns += place < supernodes.width(target) ? 1 : 0;
        }
        int stride = Kernels.padded(count);
        double[] product = workspace.doubles(PRODUCT, stride * Kernels.padded(columns));
        Kernels.fastestGram(l, panels[s] + from, rows.length, count, columns, supernodes.width(s), product);
        for (int j = 0; j < columns; j++) {
            int column = panels[target] + places[j] * targetRows.length;
            for (int i = j; i < count; i++) {
                l[column + places[i]] -= product[j * stride + i];
            }
        }
        return from + columns;
    }

    @Override
    public void solve(double[] l, double[] x, Workspace workspace) {
        double[] near = workspace.doubles(GATHERED, tallest);
        for (int s = 0; s < supernodes.count(); s++) {
            forward(s, l, x, near);
        }
        for (int s = supernodes.count() - 1; s >= 0; s--) {
            backward(s, l, x, near);
        }
    }

    private void forward(int s, double[] l, double[] x, double[] near) {
        int[] rows = supernodes.rows()[s];
        for (int i = 0; i < rows.length; i++) {
            near[i] = x[rows[i]];
        }
        for (int j = 0; j < supernodes.width(s); j++) {
            int column = panels[s] + j * rows.length;
            double value = near[j] * l[column + j];
            near[j] = value;
            for (int i = j + 1; i < rows.length; i++) {
                near[i] -= value * l[column + i];
            }
        }
        for (int i = 0; i < rows.length; i++) {
            x[rows[i]] = near[i];
        }
    }

    private void backward(int s, double[] l, double[] x, double[] near) {
        int[] rows = supernodes.rows()[s];
        for (int i = 0; i < rows.length; i++) {
            near[i] = x[rows[i]];
        }
        for (int j = supernodes.width(s) - 1; j >= 0; j--) {
            int column = panels[s] + j * rows.length;
            double sum = near[j];
            for (int i = rows.length - 1; i > j; i--) {
                sum -= l[column + i] * near[i];
            }
            near[j] = sum * l[column + j];
            x[rows[j]] = near[j];
        }
    }
}
