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

/**
 * Checks that the energy is coercive: on no connected component may u rise or fall for ever without the energy rising.
 */
final class Coercivity {
    /** Loads balance if their sum is less than this share of their sizes. */
    private static final double BALANCED = 1e-9;

    private Coercivity() {}

    /** Each component needs a fixed node, a Robin condition, or an obstacle in the direction of its net load. */
    static void require(Domain domain, Piecewise source, Constraints constraints, NaturalBoundary natural) {
        if (domain instanceof Grid && (!constraints.fixed().isEmpty() || natural.mostTransfer > 0)) {
            return;
        }
        Mesh mesh = domain.toMesh();
        int corners = mesh.dimension() + 1;
        UnionFind components = new UnionFind(mesh.nodeCount());
        for (int i = 0; i < mesh.cells().length; i++) {
            components.join(mesh.cells()[i], mesh.cells()[i - i % corners]);
        }
        BitSet floating = new BitSet();
        for (int node = 0; node < mesh.nodeCount(); node++) {
            floating.set(components.find(node));
        }
        boolean whole = floating.cardinality() == 1;
        constraints.fixed().stream().forEach(node -> floating.clear(components.find(node)));
        natural.conditions.forEach(condition -> IntStream.range(0, condition.nodes().length)
                .filter(i -> condition.transfers()[i] > 0)
                .forEach(i -> floating.clear(components.find(condition.nodes()[i]))));
        if (!floating.isEmpty() && constraints.isBounded()) {
            clearBlocked(
                    mesh, source, constraints.bounds(mesh.nodeCount(), node -> node), natural, components, floating);
        }
        if (!floating.isEmpty()) {
            double[] xyz = new double[3];
            mesh.position(floating.nextSetBit(0), xyz);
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

    /** Clears the components whose net load an obstacle blocks. Fluxes that balance press on no obstacle. */
    private static void clearBlocked(
            Mesh mesh,
            Piecewise source,
            Bounds bounds,
            NaturalBoundary natural,
            UnionFind components,
            BitSet floating) {
        double[] netLoad = new double[mesh.nodeCount()];
        double[] fluxes = new double[netLoad.length];
        double[] point = mesh.point();
        int corners = mesh.dimension() + 1;
        for (int i = 0; i < mesh.cells().length; i++) {
            mesh.position(mesh.cells()[i], point);
            mesh.enter(i / corners, point);
            netLoad[components.find(mesh.cells()[i])] +=
                    mesh.measure(i / corners) / corners * source.at(i / corners, point);
        }
        for (NaturalBoundary.Condition condition : natural.conditions) {
            for (int i = 0; i < condition.nodes().length; i++) {
                netLoad[components.find(condition.nodes()[i])] += condition.inflows()[i];
                fluxes[components.find(condition.nodes()[i])] +=
                        Math.abs(condition.inflows()[i]);
            }
        }
        for (int node = 0; node < netLoad.length; node++) {
            int component = components.find(node);
            double least = BALANCED * fluxes[component];
            if ((netLoad[component] <= -least && Double.isFinite(bounds.lower()[node]))
                    || (netLoad[component] >= least && Double.isFinite(bounds.upper()[node]))) {
                floating.clear(component);
            }
        }
    }
}
