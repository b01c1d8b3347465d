package io.schwarz.internal.solvers.kernel;

/**
 * One row of a FISTA step on min |g + div p|^2 / 2 with |p| &lt;= 1, in one loop. With u = g + div q:
 *
 * <pre>{@code
 * p' = projection of q + step * grad u
 * q' = p' + beta (p' - p)
 * drift += (q - p') . (p' - p)
 * }</pre>
 *
 * It also finds u on the row below, before q changes. The drift is kept by column, so all kernels give the same bits.
 */
public interface FistaKernels {
    /** Rows are padded to a multiple of this. */
    int LANES = 16;

    FistaKernels SCALAR = new ScalarFista();

    /** The fastest that this JVM has. */
    FistaKernels BEST = Kernels.BEST.name().equals("scalar") ? SCALAR : VectorFista.create();

    /** A tile's arrays, whose rows are {@code stride} apart. The first {@code width} columns are worked on. */
    record Tile<A>(A g, A px, A py, A qx, A qy, A drift, int width, int stride, boolean anisotropic) {}

    /** Takes the row that begins at {@code at}, with its u and each column's steps. Writes u on the row below. */
    void singleRow(Tile<float[]> tile, int at, float[] u, float[] below, float[] stepX, float[] stepY, float beta);

    void doubleRow(
            Tile<double[]> tile, int at, double[] u, double[] below, double[] stepX, double[] stepY, double beta);

    /** The further arrays of a volume, whose pages are {@code page} apart. The differences along the axes are multiplied by x, y and z. */
    record Block<A>(Tile<A> tile, A pz, A qz, int page, double x, double y, double z) {}

    /**
     * A row of a volume, which begins at {@code at}, with each column's steps.
     *
     * @param row where it begins in the two arrays of a page's size
     * @param u that of its own page
     * @param behind that of the next page, of which the row behind this one is written
     */
    record Line<A>(int at, int row, A u, A behind, A stepX, A stepY, A stepZ) {}

    void singleLine(Block<float[]> block, Line<float[]> line, float beta);

    void doubleLine(Block<double[]> block, Line<double[]> line, double beta);
}
