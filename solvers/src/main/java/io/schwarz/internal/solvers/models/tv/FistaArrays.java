package io.schwarz.internal.solvers.models.tv;

import io.schwarz.internal.solvers.kernel.FistaKernels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The padded arrays of a FISTA solve, in one precision. A fixed variable is 0, and has the step size 0. */
abstract sealed class FistaArrays<A> {
    /** One over the largest eigenvalue of -div grad. */
    private static final double STEP = 1.0 / 8;

    FistaKernels kernels = FistaKernels.SCALAR;
    FistaKernels.Tile<A> tile;
    private List<A> lines; // u on two rows, the steps along x and y, and no steps
    private FreeVariables free = new FreeVariables(0, 0, 0, 0);
    private final List<A> maskedSteps = new ArrayList<>(); // along x and y for each row, where pixels have no data
    private boolean hasMissing;
    private int width;
    private int height;
    private int capacity;
    private double[][] scratch = {};

    private FistaArrays(A empty) {
        tile = new FistaKernels.Tile<>(empty, empty, empty, empty, empty, empty, 0, 0, false);
        lines = List.of();
    }

    abstract A make(int length);

    abstract void zero(A array, int length);

    abstract void put(double[] values, int from, A array, int at, int count);

    abstract void get(A array, int at, double[] values, int count);

    abstract void advance(int at, A u, A below, A stepX, A stepY, double beta);

    /** Two rows of zeros come first, so that u on the first row is found as on any other. */
    private int at(int y) {
        return (y + 2) * tile.stride();
    }

    /** Takes p from a field, and g from that field's u. {@code image} says which pixels have no data. */
    final void load(Field field, Field image, FreeVariables variables, boolean anisotropic, FistaKernels chosen) {
        kernels = chosen;
        free = variables;
        width = field.box.width();
        height = field.box.height();
        int padded = (width + FistaKernels.LANES - 1) & -FistaKernels.LANES;
        int stride = padded + FistaKernels.LANES;
        int size = stride * (height + 3);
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
            lines = Stream.generate(() -> make(stride)).limit(5).toList();
            scratch = new double[3][stride];
            maskedSteps.clear();
        }
        List.of(tile.g(), tile.px(), tile.py()).forEach(array -> zero(array, size));
        for (int y = 0; y < height; y++) {
            put(field.u, field.at(0, y), tile.g(), at(y), width);
            put(field.px, field.at(0, y), tile.px(), at(y), width);
            put(field.py, field.at(0, y), tile.py(), at(y), width);
        }
        dropMomentum();
        Arrays.fill(scratch[0], STEP);
        lines.forEach(line -> zero(line, stride));
        put(scratch[0], 0, lines.get(2), 0, free.columnsX());
        put(scratch[0], 0, lines.get(3), 0, free.columnsY());
        hasMissing = image.hasMissing;
        for (int line = 0; hasMissing && line < 2 * height; line++) {
            loadSteps(image, line / 2, line % 2 == 0);
        }
    }

    private void loadSteps(Field image, int y, boolean alongX) {
        int line = 2 * y + (alongX ? 0 : 1);
        if (line == maskedSteps.size()) {
            maskedSteps.add(make(tile.stride()));
        }
        int columns = alongX ? free.alongX(y) : free.alongY(y);
        for (int x = 0; x < tile.stride(); x++) {
            scratch[0][x] = x < columns && image.joins(image.at(x, y), alongX ? 1 : image.stride) ? STEP : 0;
        }
        put(scratch[0], 0, maskedSteps.get(line), 0, tile.stride());
    }

    /** One step on all rows. Returns (q - p') . (p' - p), which is positive when the momentum points uphill. */
    final double step(double beta) {
        zero(tile.drift(), tile.width());
        for (int y = -1; y < height; y++) {
            A stepX = hasMissing && y >= 0 ? maskedSteps.get(2 * y) : lines.get(y >= 0 && y < free.rowsX() ? 2 : 4);
            A stepY = hasMissing && y >= 0 ? maskedSteps.get(2 * y + 1) : lines.get(y >= 0 && y < free.rowsY() ? 3 : 4);
            advance(at(y), lines.get(y & 1), lines.get(~y & 1), stepX, stepY, beta);
        }
        get(tile.drift(), 0, scratch[0], width);
        double drift = 0;
        for (int x = 0; x < width; x++) {
            drift += scratch[0][x];
        }
        return drift;
    }

    /** Sets q = p. */
    final void dropMomentum() {
        System.arraycopy(tile.px(), 0, tile.qx(), 0, at(height + 1));
        System.arraycopy(tile.py(), 0, tile.qy(), 0, at(height + 1));
    }

    /** A row of p, after the zero that stands before it. */
    final void row(int y, double[] px, double[] py) {
        get(tile.px(), at(y) - 1, px, width + 1);
        get(tile.py(), at(y) - 1, py, width + 1);
    }

    /** A row of g + div p. */
    final void primalRow(int y, double[] u) {
        row(y, scratch[0], scratch[1]);
        get(tile.py(), at(y - 1), scratch[2], width);
        get(tile.g(), at(y), u, width);
        for (int x = 0; x < width; x++) {
            u[x] += (scratch[0][x + 1] - scratch[0][x]) + (scratch[1][x + 1] - scratch[2][x]);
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
    }
}
