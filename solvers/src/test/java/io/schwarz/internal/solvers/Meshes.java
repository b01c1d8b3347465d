package io.schwarz.internal.solvers;

import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.collect.Numbering;
import io.schwarz.internal.datasets.gmsh.GmshFile;
import io.schwarz.internal.datasets.io.LocalFile;
import io.schwarz.internal.datasets.mesh.Grid;
import io.schwarz.internal.datasets.mesh.Mesh;
import io.schwarz.internal.solvers.linear.Sparsity;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;

/** Unstructured meshes for tests. */
public final class Meshes {
    private Meshes() {}

    /** One of gear, fine-gear, graded, shaken-cube, or else a file. */
    public static Mesh named(String name) {
        return switch (name) {
            case "gear" -> named("../datasets/samples/gear.msh");
            case "fine-gear" -> refined(named("gear"));
            case "graded" -> graded(named("gear"));
            case "shaken-cube" -> shaken(new Grid(14, 14, 14));
            default -> GmshFile.read(new LocalFile(Path.of(name))).mesh();
        };
    }

    /** Each triangle in four. */
    static Mesh refined(Mesh mesh) {
        Numbering nodes = new Numbering();
        IntList cells = new IntList();
        int[] c = new int[3];
        for (int cell = 0; cell < mesh.cellCount(); cell++) {
            mesh.corners(cell, c);
            for (int k = 0; k < 3; k++) {
                for (int other = 0; other < 3; other++) {
                    cells.add(nodes.add(Sparsity.edge(c[k], c[other])));
                }
            }
            for (int k = 0; k < 3; k++) {
                cells.add(nodes.add(Sparsity.edge(c[k], c[(k + 1) % 3])));
            }
        }
        double[] points = new double[3 * nodes.size()];
        Arrays.setAll(
                points,
                i -> (mesh.points()[3 * (int) nodes.key(i / 3) + i % 3]
                                + mesh.points()[3 * (int) (nodes.key(i / 3) >> 32) + i % 3])
                        / 2);
        return new Mesh(2, points, cells.toArray(), List.of());
    }

    /** Radii to the fourth power: the cells at the gear's shaft shrink a few hundred times. */
    static Mesh graded(Mesh mesh) {
        double[] old = mesh.points();
        double[] points = new double[old.length];
        Arrays.setAll(points, i -> old[i] * Math.pow(Math.hypot(old[i - i % 3], old[i - i % 3 + 1]), 3));
        return new Mesh(2, points, mesh.cells(), mesh.groups());
    }

    /** A grid whose inner nodes are moved by up to a fifth of a cell. */
    public static Mesh shaken(Grid grid) {
        Mesh mesh = grid.toMesh();
        BitSet boundary = grid.boundary();
        Random random = new Random(1);
        for (int i = 0; i < mesh.points().length; i++) {
            if (!boundary.get(i / 3) && i % 3 < grid.dimension()) {
                mesh.points()[i] += 0.2 * (2 * random.nextDouble() - 1) / grid.size(i % 3);
            }
        }
        return mesh;
    }
}
