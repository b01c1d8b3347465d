package io.schwarz.internal.solvers.pde;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.collect.UnionFind;
import io.schwarz.internal.datasets.formula.Formula;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.mesh.Mesh;
import io.schwarz.internal.solvers.problem.Bounds;
import java.util.BitSet;

/** Finds a piece of a mesh on which u could rise or fall for ever without the energy rising. */
final class LoosePieces {
    private LoosePieces() {}

    /** Each piece needs a fixed node, or obstacles on the side to which the source pushes. */
    static void refuse(Mesh mesh, Formula source, Constraints constraints) {
        int corners = mesh.dimension() + 1;
        UnionFind pieces = new UnionFind(mesh.nodeCount());
        for (int i = 0; i < mesh.cells().length; i++) {
            pieces.join(mesh.cells()[i], mesh.cells()[i - i % corners]);
        }
        BitSet loose = new BitSet();
        for (int node = 0; node < mesh.nodeCount(); node++) {
            loose.set(pieces.find(node));
        }
        boolean whole = loose.cardinality() == 1;
        constraints.fixed().stream().forEach(node -> loose.clear(pieces.find(node)));
        double[] xyz = new double[3];
        if (!loose.isEmpty() && constraints.isBounded()) {
            double[] push = new double[mesh.nodeCount()];
            for (int i = 0; i < mesh.cells().length; i++) {
                mesh.position(mesh.cells()[i], xyz);
                push[pieces.find(mesh.cells()[i])] += mesh.measure(i / corners) * source.at(xyz);
            }
            Bounds bounds = constraints.bounds(mesh.nodeCount(), node -> node);
            for (int node = 0; node < mesh.nodeCount(); node++) {
                int piece = pieces.find(node);
                if ((push[piece] <= 0 && Double.isFinite(bounds.lower()[node]))
                        || (push[piece] >= 0 && Double.isFinite(bounds.upper()[node]))) {
                    loose.clear(piece);
                }
            }
        }
        if (!loose.isEmpty()) {
            mesh.position(loose.nextSetBit(0), xyz);
            throw new InputException(
                    "Nothing fixes u on " + (whole ? "the mesh" : "the piece of the mesh at " + Numbers.point(xyz))
                            + ", so the energy has no unique minimum. Give --boundary GROUP:EXPR for a group on it."
                            + (mesh.dimension() == 2 && mesh.boundary().isEmpty()
                                    ? " It is a closed surface: to solve inside it, add a Physical Volume in Gmsh."
                                    : ""));
        }
    }
}
