package io.schwarz.internal.partitioners.subdomain;

/**
 * Some cells of a domain, with their nodes numbered from 0.
 *
 * @param nodes the domain's number of each node
 * @param cellOffset what to add to the shape's cells to get the domain's
 */
public record Patch(int[] nodes, int cellOffset, Shape shape) {
    /**
     * How a patch's cells join its nodes. Patches that are translates of each other have the very same object.
     *
     * @param corners the patch's nodes at the corners of each cell
     * @param free how many nodes may change; they come first
     * @param repeats whether other patches may have this shape
     */
    public record Shape(int[] cells, int[] corners, int free, boolean repeats) {}

    /** The domain's number of one of the patch's cells. */
    public int cell(int index) {
        return cellOffset + shape.cells[index];
    }
}
