package io.schwarz.internal.solvers.models.tv;

/** The dual variables of a box that may change: those of its first columns, rows and pages, but for any that would lead out of the box. */
record FreeVariables(Box box, int columns, int rows, int pages) {
    /**
     * The variables within a tile. The constraint to a ball couples a voxel's variables, so all are fixed where one of them leads out of the tile.
     */
    static FreeVariables within(Tile tile) {
        Box box = tile.box();
        Denoising problem = tile.problem();
        Box beyond = problem.anisotropic() ? box : box.widened(0, 1, problem);
        return new FreeVariables(
                box,
                2 * box.width() - beyond.width(),
                2 * box.height() - beyond.height(),
                2 * box.depth() - beyond.depth());
    }

    /** How many columns of the variables along an axis may change, in a row that has any. */
    int columns(int axis) {
        return axis == 0 ? Math.min(columns, box.width() - 1) : columns;
    }

    /** The same in a given row of a given page. */
    int along(int axis, int y, int z) {
        boolean leaves = (axis == 1 && y + 1 == box.height()) || (axis == 2 && z + 1 == box.depth());
        return y >= 0 && z >= 0 && y < rows && z < pages && !leaves ? columns(axis) : 0;
    }
}
