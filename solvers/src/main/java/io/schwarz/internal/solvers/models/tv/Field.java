package io.schwarz.internal.solvers.models.tv;

import io.schwarz.internal.solvers.schwarz.engine.Exchange;
import java.util.Arrays;

/** One colour channel of a dual vector on a box, with the column, the row and in a volume the page before it. */
final class Field {
    /** The variables along each axis. */
    double[][] p = {{}, {}, {}};

    /** div p, or f + div p. */
    double[] u = {};

    /** Whether the box has voxels without data, and which. They hold 0, and no edge leads to them. */
    boolean hasMissing;

    boolean[] missing = {};

    /** The distance to the next entry along each axis. */
    final int[] strides = {1, 0, 0};

    int axes;
    int size;
    Box box = new Box(0, 0, 0, 0, 0, 0);
    private Stack stack = Stack.slices(1);

    int at(int x, int y, int z) {
        return (z + axes - 2) * strides[2] + (y + 1) * strides[1] + x + 1;
    }

    /** The first entry of a line. */
    int at(int line) {
        return at(0, line % box.height(), line / box.height());
    }

    /** Becomes 0 on a box. */
    Field clear(Box voxels, Denoising problem) {
        box = voxels;
        stack = problem.stack();
        axes = problem.axes();
        hasMissing = false;
        strides[1] = box.width() + 1;
        strides[2] = strides[1] * (box.height() + 1);
        size = strides[2] * (box.depth() + axes - 2);
        for (int axis = 0; axis < axes; axis++) {
            p[axis] = zeros(p[axis]);
        }
        u = zeros(u);
        return this;
    }

    private double[] zeros(double[] old) {
        if (old.length < size) {
            return new double[size];
        }
        Arrays.fill(old, 0, size, 0);
        return old;
    }

    /** Reads an input, and finds its divergence, to which the image is added if asked. */
    Field read(Exchange exchange, int input, Tile tile, Box voxels, int colour, boolean withImage) {
        Denoising problem = tile.problem();
        clear(voxels, problem);
        Box read = box.widened(1, 0, problem);
        for (int line = 0; line < read.lines(); line++) {
            int y = read.y() + line % read.height();
            int z = read.z() + line / read.height();
            int entry = problem.entry(read.x(), y, z, colour);
            for (int axis = 0; axis < axes; axis++) {
                exchange.read(
                        input,
                        entry + axis * problem.width(),
                        p[axis],
                        at(read.x() - box.x(), y - box.y(), z - box.z()),
                        read.width());
            }
        }
        Box held = tile.box();
        for (int line = 0; line < box.lines() && withImage; line++) {
            int row = (box.z() - held.z() + line / box.height()) * held.height()
                    + box.y()
                    - held.y()
                    + line % box.height();
            tile.samples().read(box.x() - held.x(), row, colour, u, at(line), box.width());
        }
        if (withImage && problem.image().layout().noData() != null) {
            findMissing();
        }
        addDivergence();
        return this;
    }

    private void findMissing() {
        missing = missing.length < u.length ? new boolean[u.length] : missing;
        for (int i = 0; i < size; i++) {
            missing[i] = Double.isNaN(u[i]);
            hasMissing |= missing[i];
            u[i] = missing[i] ? 0 : u[i];
        }
    }

    boolean isMissing(int i) {
        return hasMissing && missing[i];
    }

    /** Whether a voxel and the next one along an axis both have data. */
    boolean joins(int i, int axis) {
        return !hasMissing || !(missing[i] || missing[i + strides[axis]]);
    }

    void addDivergence() {
        for (int line = 0; line < box.lines(); line++) {
            for (int i = at(line), end = i + box.width(); i < end; i++) {
                u[i] += divergence(i);
            }
        }
    }

    double divergence(int i) {
        return axes == 2
                ? difference(0, i) + difference(1, i)
                : stack.x() * difference(0, i) + stack.y() * difference(1, i) + stack.z() * difference(2, i);
    }

    private double difference(int axis, int i) {
        return p[axis][i] - p[axis][i - strides[axis]];
    }

    /** Writes the forward differences of u along an axis, for the first columns of a row. They are 0 where they would leave the box. */
    void slopes(int axis, int y, int z, double[] slopes, int count) {
        boolean last = axis == 1 ? y + 1 == box.height() : axis == 2 && z + 1 == box.depth();
        int within = last ? 0 : Math.min(count, box.width() - (axis == 0 ? 1 : 0));
        double scale = stack.scale(axis);
        int step = strides[axis];
        for (int x = 0, i = at(0, y, z); x < within; x++, i++) {
            slopes[x] = joins(i, axis) ? scale * (u[i + step] - u[i]) : 0;
        }
        Arrays.fill(slopes, within, count, 0);
    }

    /** Adds p on a part of the box, which begins at its corner, to the first output. */
    void addTo(Exchange exchange, Denoising problem, int colour, Box part) {
        for (int line = 0; line < part.lines(); line++) {
            int y = line % part.height();
            int z = line / part.height();
            int entry = problem.entry(box.x(), box.y() + y, box.z() + z, colour);
            for (int axis = 0; axis < axes; axis++) {
                exchange.add(0, entry + axis * problem.width(), p[axis], at(0, y, z), part.width());
            }
        }
    }
}
