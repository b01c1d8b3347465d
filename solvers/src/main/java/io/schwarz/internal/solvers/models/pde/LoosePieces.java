package io.schwarz.internal.solvers.models.pde;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.collect.UnionFind;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.mesh.Domain;
import io.schwarz.internal.datasets.mesh.Grid;
import io.schwarz.internal.datasets.mesh.Mesh;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import java.util.BitSet;
import java.util.stream.IntStream;

/** Finds a piece of a domain on which u could rise or fall for ever without the energy rising. */
final class LoosePieces {
    /** Loads balance if their sum is less than this share of their sizes. */
    private static final double BALANCED = 1e-9;

    private LoosePieces() {}

    /** Each piece needs a fixed node, a transfer, or obstacles on the side to which its loads push. */
    static void refuse(Domain domain, Piecewise source, Constraints constraints, Surfaces surfaces) {
        if (domain instanceof Grid && (!constraints.fixed().isEmpty() || surfaces.mostTransfer > 0)) {
            return;
        }
        Mesh mesh = domain.toMesh();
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
        surfaces.sides.forEach(side -> IntStream.range(0, side.nodes().length)
                .filter(i -> side.transfers()[i] > 0)
                .forEach(i -> loose.clear(pieces.find(side.nodes()[i]))));
        if (!loose.isEmpty() && constraints.isBounded()) {
            clearStopped(mesh, source, constraints.bounds(mesh.nodeCount(), node -> node), surfaces, pieces, loose);
        }
        if (!loose.isEmpty()) {
            double[] xyz = new double[3];
            mesh.position(loose.nextSetBit(0), xyz);
            throw new InputException("Nothing fixes u on "
                    + (!whole
                            ? "the piece of the mesh at " + Numbers.point(xyz)
                            : domain instanceof Grid ? "the grid" : "the mesh")
                    + ", so the energy has no unique minimum. Give option `boundary` GROUP:EXPR or option `transfer` GROUP:EXPR for a group on it."
                    + (mesh.dimension() == 2 && mesh.boundary().isEmpty()
                            ? " It is a closed surface: to solve inside it, add a Physical Volume in Gmsh."
                            : ""));
        }
    }

    /** Fluxes that balance press on no obstacle. */
    private static void clearStopped(
            Mesh mesh, Piecewise source, Bounds bounds, Surfaces surfaces, UnionFind pieces, BitSet loose) {
        double[] push = new double[mesh.nodeCount()];
        double[] fluxes = new double[push.length];
        double[] point = mesh.point();
        int corners = mesh.dimension() + 1;
        for (int i = 0; i < mesh.cells().length; i++) {
            mesh.position(mesh.cells()[i], point);
            mesh.enter(i / corners, point);
            push[pieces.find(mesh.cells()[i])] += mesh.measure(i / corners) / corners * source.at(i / corners, point);
        }
        for (Surfaces.Side side : surfaces.sides) {
            for (int i = 0; i < side.nodes().length; i++) {
                push[pieces.find(side.nodes()[i])] += side.inflows()[i];
                fluxes[pieces.find(side.nodes()[i])] += Math.abs(side.inflows()[i]);
            }
        }
        for (int node = 0; node < push.length; node++) {
            int piece = pieces.find(node);
            double least = BALANCED * fluxes[piece];
            if ((push[piece] <= -least && Double.isFinite(bounds.lower()[node]))
                    || (push[piece] >= least && Double.isFinite(bounds.upper()[node]))) {
                loose.clear(piece);
            }
        }
    }
}
