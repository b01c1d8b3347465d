package io.schwarz.internal.solvers.models.tv;

import io.schwarz.internal.solvers.kernel.FistaKernels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The padded arrays of a FISTA solve, in one precision. A fixed variable is 0, and has the step size 0. */
abstract sealed class FistaArrays<A> {
    FistaKernels kernels = FistaKernels.SCALAR;
    FistaKernels.Tile<A> tile;
    FistaKernels.Block<A> block;

    /** u on two rows of a flat tile, or on two pages of a volume. */
    private List<A> primal = List.of();

    /** The step sizes for each axis, and lastly a line of zeros. Where voxels have no data, each line and axis has its own. */
    private List<A> steps = List.of();

    private final List<A> maskedSteps = new ArrayList<>();

    private Stack stack = Stack.slices(1);
    private Box box = new Box(0, 0, 0, 0, 0, 0);
    private FreeVariables free = new FreeVariables(box, 0, 0, 0);
    private boolean hasMissing;
    private int axes;
    private int page;
    private int size;
    private int capacity;
    private double[][] scratch = {};

    private FistaArrays(A empty) {
        tile = new FistaKernels.Tile<>(empty, empty, empty, empty, empty, empty, 0, 0, false);
        block = new FistaKernels.Block<>(tile, empty, empty, 0, 1, 1, 1);
    }

    abstract A make(int length);

    abstract void zero(A array, int length);

    abstract void put(double[] values, int from, A array, int at, int count);

    abstract void get(A array, int at, double[] values, int count);

    abstract void advance(int at, A u, A below, A stepX, A stepY, double beta);

    abstract void advance(FistaKernels.Line<A> line, double beta);

    /** Two rows of zeros come first, and in a volume a page of them, so that u on the first is found as on any other. */
    private int at(int y, int z) {
        return (z + axes - 2) * page + (y + 2) * tile.stride();
    }

    private A p(int axis) {
        return axis == 0 ? tile.px() : axis == 1 ? tile.py() : block.pz();
    }

    /** Takes p from a field, and g from that field's u. {@code image} says which voxels have no data. */
    final void load(Field field, Field image, FreeVariables variables, Denoising problem, FistaKernels chosen) {
        kernels = chosen;
        free = variables;
        box = field.box;
        stack = problem.stack();
        axes = problem.axes();
        allocate(problem.anisotropic());
        for (int axis = -1; axis < axes; axis++) {
            A target = axis < 0 ? tile.g() : p(axis);
            zero(target, size);
            for (int line = 0; line < box.lines(); line++) {
                put(
                        axis < 0 ? field.u : field.p[axis],
                        field.at(line),
                        target,
                        at(line % box.height(), line / box.height()),
                        box.width());
            }
        }
        dropMomentum();
        // One over the largest eigenvalue of -div grad.
        double step = 0.25 / (stack.x() * stack.x() + stack.y() * stack.y() + stack.z() * stack.z());
        for (int axis = 0; axis < axes; axis++) {
            Arrays.fill(scratch[0], 0);
            Arrays.fill(scratch[0], 0, free.columns(axis), step * stack.scale(axis));
            put(scratch[0], 0, steps.get(axis), 0, tile.stride());
        }
        hasMissing = image.hasMissing;
        for (int k = 0; hasMissing && k < axes * box.lines(); k++) {
            loadSteps(image, k / axes, k % axes, step);
        }
    }

    private void allocate(boolean anisotropic) {
        int padded = (box.width() + FistaKernels.LANES - 1) & -FistaKernels.LANES;
        int stride = padded + FistaKernels.LANES;
        page = stride * (box.height() + 1);
        size = axes == 2 ? page + 2 * stride : page * (box.depth() + 2) + 2 * stride;
        if (size > capacity || stride != tile.stride()) {
            capacity = size;
            tile = new FistaKernels.Tile<>(
                    make(size),
                    make(size),
                    make(size),
                    make(size),
                    make(size),
                    make(stride),
                    padded,
                    stride,
                    anisotropic);
            block = new FistaKernels.Block<>(tile, make(axes == 2 ? 0 : size), make(axes == 2 ? 0 : size), 0, 1, 1, 1);
            steps = Stream.generate(() -> make(stride)).limit(axes + 1L).toList();
            scratch = new double[2][stride];
            maskedSteps.clear();
        }
        block = new FistaKernels.Block<>(tile, block.pz(), block.qz(), page, stack.x(), stack.y(), stack.z());
        primal = Stream.generate(() -> make(axes == 2 ? stride : page)).limit(2).toList();
    }

    private void loadSteps(Field image, int line, int axis, double step) {
        if (axes * line + axis == maskedSteps.size()) {
            maskedSteps.add(make(tile.stride()));
        }
        int columns = free.along(axis, line % box.height(), line / box.height());
        int first = image.at(line);
        Arrays.setAll(scratch[0], x -> x < columns && image.joins(first + x, axis) ? step * stack.scale(axis) : 0);
        put(scratch[0], 0, maskedSteps.get(axes * line + axis), 0, tile.stride());
    }

    private A steps(int axis, int y, int z) {
        return free.along(axis, y, z) == 0
                ? steps.get(axes)
                : hasMissing ? maskedSteps.get(axes * (z * box.height() + y) + axis) : steps.get(axis);
    }

    /** One step on all lines. Returns (q - p') . (p' - p), which is positive when the momentum points uphill. */
    final double step(double beta) {
        zero(tile.drift(), tile.width());
        for (int y = -1; y < box.height() && axes == 2; y++) {
            advance(at(y, 0), primal.get(y & 1), primal.get(~y & 1), steps(0, y, 0), steps(1, y, 0), beta);
        }
        for (int z = -1; z < box.depth() && axes == 3; z++) {
            for (int y = 0; y < box.height(); y++) {
                advance(
                        new FistaKernels.Line<>(
                                at(y, z),
                                y * tile.stride(),
                                primal.get(z & 1),
                                primal.get(~z & 1),
                                steps(0, y, z),
                                steps(1, y, z),
                                steps(2, y, z)),
                        beta);
            }
        }
        get(tile.drift(), 0, scratch[0], box.width());
        double drift = 0;
        for (int x = 0; x < box.width(); x++) {
            drift += scratch[0][x];
        }
        return drift;
    }

    /** Sets q = p. */
    final void dropMomentum() {
        System.arraycopy(tile.px(), 0, tile.qx(), 0, size);
        System.arraycopy(tile.py(), 0, tile.qy(), 0, size);
        System.arraycopy(block.pz(), 0, block.qz(), 0, axes == 2 ? 0 : size);
    }

    /** A row of p along an axis. */
    final void row(int axis, int y, int z, double[] values) {
        get(p(axis), at(y, z), values, box.width());
    }

    /** A row of g + div p. */
    final void primalRow(int y, int z, double[] u) {
        int at = at(y, z);
        get(tile.g(), at, u, box.width());
        for (int axis = 0; axis < axes; axis++) {
            get(p(axis), at, scratch[0], box.width());
            get(p(axis), at - (axis == 0 ? 1 : axis == 1 ? tile.stride() : page), scratch[1], box.width());
            double scale = stack.scale(axis);
            for (int x = 0; x < box.width(); x++) {
                u[x] += scale * (scratch[0][x] - scratch[1][x]);
            }
        }
    }

    static final class Singles extends FistaArrays<float[]> {
        Singles() {
            super(new float[0]);
        }

        @Override
        float[] make(int length) {
            return new float[length];
        }

        @Override
        void zero(float[] array, int length) {
            Arrays.fill(array, 0, length, 0);
        }

        @Override
        void put(double[] values, int from, float[] array, int at, int count) {
            for (int i = 0; i < count; i++) {
                array[at + i] = (float) values[from + i];
            }
        }

        @Override
        void get(float[] array, int at, double[] values, int count) {
            for (int i = 0; i < count; i++) {
                values[i] = array[at + i];
            }
        }

        @Override
        void advance(int at, float[] u, float[] below, float[] stepX, float[] stepY, double beta) {
            kernels.singleRow(tile, at, u, below, stepX, stepY, (float) beta);
        }

        @Override
        void advance(FistaKernels.Line<float[]> line, double beta) {
            kernels.singleLine(block, line, (float) beta);
        }
    }

    static final class Doubles extends FistaArrays<double[]> {
        Doubles() {
            super(new double[0]);
        }

        @Override
        double[] make(int length) {
            return new double[length];
        }

        @Override
        void zero(double[] array, int length) {
            Arrays.fill(array, 0, length, 0);
        }

        @Override
        void put(double[] values, int from, double[] array, int at, int count) {
            System.arraycopy(values, from, array, at, count);
        }

        @Override
        void get(double[] array, int at, double[] values, int count) {
            System.arraycopy(array, at, values, 0, count);
        }

        @Override
        void advance(int at, double[] u, double[] below, double[] stepX, double[] stepY, double beta) {
            kernels.doubleRow(tile, at, u, below, stepX, stepY, beta);
        }

        @Override
        void advance(FistaKernels.Line<double[]> line, double beta) {
            kernels.doubleLine(block, line, beta);
        }
    }
}
