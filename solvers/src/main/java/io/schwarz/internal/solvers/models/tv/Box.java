package io.schwarz.internal.solvers.models.tv;

/** A box of voxels. In a flat image its depth is 1. Its rows are numbered through all its pages, and are then called lines. */
public record Box(int x, int y, int z, int width, int height, int depth) {
    /** The box with more voxels before and after it along each of the problem's axes, clipped to the image. */
    Box widened(int before, int after, Denoising problem) {
        int left = Math.max(0, x - before);
        int top = Math.max(0, y - before);
        int front = problem.isVolume() ? Math.max(0, z - before) : z;
        int back = Math.min(problem.depth(), z + depth + (problem.isVolume() ? after : 0));
        return new Box(
                left,
                top,
                front,
                Math.min(problem.width(), x + width + after) - left,
                Math.min(problem.height(), y + height + after) - top,
                back - front);
    }

    int lines() {
        return height * depth;
    }
}
