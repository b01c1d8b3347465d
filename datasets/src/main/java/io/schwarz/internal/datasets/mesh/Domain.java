package io.schwarz.internal.datasets.mesh;

import io.schwarz.InputException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** A conforming mesh of simplices in which every node belongs to a cell. */
public sealed interface Domain extends Serializable permits Grid, Mesh {
    /** 2 for triangles, also on a surface in space, and 3 for tetrahedra. */
    int dimension();

    int nodeCount();

    int cellCount();

    /** Writes the cell's {@code dimension + 1} nodes. */
    void corners(int cell, int[] nodes);

    /** Writes the node's x, y and z, and as many of the fields there as the array has room for. */
    void position(int node, double[] xyz);

    /** The nodes of the facets that belong to one cell only. */
    BitSet boundary();

    /** The corners of those facets. */
    int[] boundaryFacets();

    List<Group> groups();

    /** The diagonal of the lumped mass matrix at some nodes, which are in ascending order. */
    double[] masses(int[] nodes);

    default List<Field> fields() {
        return List.of();
    }

    /** A new array for the variables of a formula: x, y, z and the fields. */
    default double[] point() {
        return new double[3 + fields().size()];
    }

    /** Overwrites a point's fields by the cell's values, for those fields that are given on cells. */
    default void enter(int cell, double[] point) {
        for (int k = 3; k < point.length; k++) {
            double[] values = fields().get(k - 3).atCells();
            point[k] = values.length == 0 ? point[k] : values[cell];
        }
    }

    /** Writes the point at a cell's centre. The other two arrays are workspace. */
    default void centre(int cell, double[] point, int[] corners, double[] scratch) {
        corners(cell, corners);
        Arrays.fill(point, 0);
        for (int corner : corners) {
            position(corner, scratch);
            for (int k = 0; k < point.length; k++) {
                point[k] += scratch[k];
            }
        }
        for (int k = 0; k < point.length; k++) {
            point[k] /= corners.length;
        }
        enter(cell, point);
    }

    /** The same nodes and cells, stored explicitly. */
    Mesh toMesh();

    /** The smallest and the largest x, y and z. */
    double[][] boundingBox();

    /** The groups with this name, or else with this name in another letter case, or else with this number. */
    default List<Group> groups(String name) {
        List<Group> all = groups();
        List<Predicate<Group>> tests = List.of(
                group -> group.name().equals(name),
                group -> group.name().equalsIgnoreCase(name),
                group -> Integer.toString(group.tag()).equals(name));
        for (Predicate<Group> test : tests) {
            List<Group> found = all.stream().filter(test).toList();
            if (!found.isEmpty()) {
                return found;
            }
        }
        String known = all.stream().map(Group::name).distinct().collect(Collectors.joining(", "));
        throw new InputException("There is no group '" + name + "'. "
                + (all.isEmpty()
                        ? "No element of the mesh is in a physical group. Define them in Gmsh. If they are defined, format 2.2"
                                + " has lost them under Mesh.SaveAll (-save_all): save without that, or in format 4.1."
                        : "The groups are: " + known + "."));
    }
}
