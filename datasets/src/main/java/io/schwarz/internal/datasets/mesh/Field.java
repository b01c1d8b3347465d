package io.schwarz.internal.datasets.mesh;

import java.io.Serializable;
import java.util.Arrays;

/**
 * A scalar that a mesh's file gives on its nodes or its elements. It is NaN where the file gives none.
 *
 * @param name its name in formulas: in lower case, with an underscore for any character but a letter or a digit
 * @param atNodes for a field on elements, the mean of the elements around each node
 * @param atCells empty for a field on nodes
 */
public record Field(String name, double[] atNodes, double[] atCells) implements Serializable {
    /** The restriction to some nodes and cells, in their order. */
    public Field on(int[] nodes, int[] cells) {
        return new Field(
                name,
                Arrays.stream(nodes).mapToDouble(node -> atNodes[node]).toArray(),
                atCells.length == 0
                        ? atCells
                        : Arrays.stream(cells)
                                .mapToDouble(cell -> atCells[cell])
                                .toArray());
    }
}
