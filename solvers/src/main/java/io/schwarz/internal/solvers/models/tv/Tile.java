package io.schwarz.internal.solvers.models.tv;

import io.schwarz.internal.datasets.image.Image;
import io.schwarz.internal.solvers.schwarz.problem.LocalSubdomain;
import java.util.BitSet;

/**
 * A subdomain of an image.
 *
 * @param core the voxels whose terms it owns
 * @param box those with the overlap
 * @param samples those of the box, with a row for each of its lines
 */
public record Tile(int number, Denoising problem, Box core, Box box, Image samples) implements LocalSubdomain {
    /** The core with the voxels to which its differences lead. */
    Box coreWithEdge() {
        return core.widened(0, 1, problem);
    }

    @Override
    public void markReads(BitSet entries) {
        mark(box.widened(1, 0, problem), entries);
    }

    @Override
    public void markWrites(BitSet entries) {
        mark(box, entries);
    }

    private void mark(Box voxels, BitSet entries) {
        for (int line = 0; line < voxels.lines(); line++) {
            int first = problem.entry(
                    voxels.x(), voxels.y() + line % voxels.height(), voxels.z() + line / voxels.height(), 0);
            for (int at = first; at < first + problem.grain(); at += problem.width()) {
                entries.set(at, at + voxels.width());
            }
        }
    }
}
