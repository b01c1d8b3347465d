package io.schwarz.internal.solvers.models.tv;

import io.schwarz.internal.datasets.image.Image;
import io.schwarz.internal.solvers.schwarz.problem.LocalSubdomain;
import java.util.BitSet;

/**
 * A subdomain of an image.
 *
 * @param core the pixels whose terms it owns
 * @param box those with the overlap, whose samples it keeps
 */
public record Tile(int number, Denoising problem, Box core, Box box, Image samples) implements LocalSubdomain {
    /** The core with the pixels to which its differences lead. */
    Box coreWithEdge() {
        return core.widened(0, 1, problem.width(), problem.height());
    }

    @Override
    public void markReads(BitSet entries) {
        mark(box.widened(1, 0, problem.width(), problem.height()), entries);
    }

    @Override
    public void markWrites(BitSet entries) {
        mark(box, entries);
    }

    private void mark(Box pixels, BitSet entries) {
        for (int y = pixels.y(); y < pixels.y() + pixels.height(); y++) {
            for (int line = 0; line < 2 * problem.colours(); line++) {
                int first = problem.entry(pixels.x(), y, 0) + line * problem.width();
                entries.set(first, first + pixels.width());
            }
        }
    }
}
