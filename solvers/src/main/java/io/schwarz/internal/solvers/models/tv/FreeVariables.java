package io.schwarz.internal.solvers.models.tv;

/** The dual variables of a box that may change: p_x in its first columns and rows, and likewise p_y. */
record FreeVariables(int columnsX, int rowsX, int columnsY, int rowsY) {
    /** How many columns of p_x may change in a row. */
    int alongX(int y) {
        return y < rowsX ? columnsX : 0;
    }

    /** How many columns of p_y may change in a row. */
    int alongY(int y) {
        return y < rowsY ? columnsY : 0;
    }

    /** Both variables of the first pixels, but for those that would lead out of the box. */
    static FreeVariables ofPixels(Box box, int columns, int rows) {
        return new FreeVariables(Math.min(columns, box.width() - 1), rows, columns, Math.min(rows, box.height() - 1));
    }

    /**
     * The variables within a tile. The disc constraint couples a pixel's two variables, so both are fixed where one of
     * them leads out of the tile.
     */
    static FreeVariables within(Tile tile) {
        Box box = tile.box();
        Denoising problem = tile.problem();
        boolean lastColumn = problem.anisotropic() || box.x() + box.width() == problem.width();
        boolean lastRow = problem.anisotropic() || box.y() + box.height() == problem.height();
        return ofPixels(box, box.width() - (lastColumn ? 0 : 1), box.height() - (lastRow ? 0 : 1));
    }
}
