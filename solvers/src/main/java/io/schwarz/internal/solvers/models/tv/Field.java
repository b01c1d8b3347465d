package io.schwarz.internal.solvers.models.tv;

import io.schwarz.internal.solvers.schwarz.engine.Exchange;
import java.util.Arrays;

/** One colour channel of a dual vector on a box, with the column before it and the row above it. */
final class Field {
    double[] px = {};
    double[] py = {};

    /** div p, or f + div p. */
    double[] u = {};

    /** Whether the box has pixels without data, and which. They hold 0, and no edge leads to them. */
    boolean hasMissing;

    boolean[] missing = {};

    int stride;
    Box box = new Box(0, 0, 0, 0);

    int at(int x, int y) {
        return (y + 1) * stride + x + 1;
    }

    /** Becomes 0 on a box. */
    Field clear(Box pixels) {
        box = pixels;
        hasMissing = false;
        stride = box.width() + 1;
        int size = stride * (box.height() + 1);
        if (px.length < size) {
            px = new double[size];
            py = new double[size];
            u = new double[size];
        }
        Arrays.fill(px, 0, size, 0);
        Arrays.fill(py, 0, size, 0);
        Arrays.fill(u, 0, size, 0);
        return this;
    }

    /** Reads an input, and finds its divergence, to which the image is added if asked. */
    Field read(Exchange exchange, int input, Tile tile, Box pixels, int colour, boolean withImage) {
        clear(pixels);
        Denoising problem = tile.problem();
        int left = box.x() > 0 ? -1 : 0;
        for (int y = box.y() > 0 ? -1 : 0; y < box.height(); y++) {
            int entry = problem.entry(box.x() + left, box.y() + y, colour);
            exchange.read(input, entry, px, at(left, y), box.width() - left);
            exchange.read(input, entry + problem.width(), py, at(left, y), box.width() - left);
        }
        for (int y = 0; y < box.height() && withImage; y++) {
            tile.samples()
                    .read(box.x() - tile.box().x(), box.y() - tile.box().y() + y, colour, u, at(0, y), box.width());
        }
        if (withImage && problem.image().layout().noData() != null) {
            findMissing();
        }
        addDivergence();
        return this;
    }

    private void findMissing() {
        missing = missing.length < u.length ? new boolean[u.length] : missing;
        for (int i = 0, end = stride * (box.height() + 1); i < end; i++) {
            missing[i] = Double.isNaN(u[i]);
            hasMissing |= missing[i];
            u[i] = missing[i] ? 0 : u[i];
        }
    }

    boolean isMissing(int i) {
        return hasMissing && missing[i];
    }

    /** Whether a pixel and the one {@code step} entries after it both have data. */
    boolean joins(int i, int step) {
        return !hasMissing || !(missing[i] || missing[i + step]);
    }

    void addDivergence() {
        for (int y = 0; y < box.height(); y++) {
            for (int i = at(0, y), end = i + box.width(); i < end; i++) {
                u[i] += divergence(i);
            }
        }
    }

    double divergence(int i) {
        return (px[i] - px[i - 1]) + (py[i] - py[i - stride]);
    }

    /** The forward difference along x, which is 0 in the last column. */
    double slopeX(int x, int i) {
        return x + 1 < box.width() && joins(i, 1) ? u[i + 1] - u[i] : 0;
    }

    double slopeY(int y, int i) {
        return y + 1 < box.height() && joins(i, stride) ? u[i + stride] - u[i] : 0;
    }

    /** Adds the first columns and rows of p to an output. */
    void addTo(Exchange exchange, int output, Denoising problem, int colour, int columns, int rows) {
        for (int y = 0; y < rows; y++) {
            int entry = problem.entry(box.x(), box.y() + y, colour);
            exchange.add(output, entry, px, at(0, y), columns);
            exchange.add(output, entry + problem.width(), py, at(0, y), columns);
        }
    }
}
