package io.schwarz.internal.partitioners.subdomain;

import io.schwarz.internal.datasets.collect.Buckets;
import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.mesh.Mesh;
import io.schwarz.internal.partitioners.graph.Neighbourhood;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A mesh's nodes in the parts of a graph partition. A subdomain changes its part and some layers of nodes around it.
 */
public final class MeshDecomposition implements Decomposition {
    private static final long serialVersionUID = 1;
    // Nodes in a core, by dimension. Larger cores cost more to factorise, and smaller ones more in overlap.
    private static final int[] CORE = {0, 0, 160, 250};

    /** The nodes in a core that is solved iteratively, as long as that leaves enough subdomains for a cluster. */
    private static final int SWEPT_CORE = 1500;

    private static final int ENOUGH = 128;

    private final MeshGraph mesh;
    private final BitSet fixed;
    private final GraphCover cover;

    /** No subdomain changes the nodes that are {@code fixed}. */
    public MeshDecomposition(MeshGraph mesh, BitSet fixed, GraphCover cover) {
        this.mesh = mesh;
        this.fixed = fixed;
        this.cover = cover;
    }

    /** The counts and the overlap for a mesh, as asked or else by its size. */
    public static Layout resolved(Mesh mesh, Layout asked) {
        int nodes = mesh.nodeCount();
        int count =
                GraphCover.count(asked, Math.max(Math.min(4, nodes), nodes / CORE[mesh.dimension()]), nodes, "node");
        return new Layout(
                List.of(count),
                asked.overlapFor(count == 1 ? 1 : Math.pow((double) nodes / count, 1.0 / mesh.dimension())));
    }

    /** The layout for local solvers whose cost is proportional to the size of a subdomain. */
    public static Layout forSweeps(Mesh mesh) {
        int usual = resolved(mesh, Layout.AUTOMATIC).counts().get(0);
        return usual <= ENOUGH
                ? Layout.AUTOMATIC
                : new Layout(List.of(Math.max(ENOUGH, mesh.nodeCount() / SWEPT_CORE)), 1);
    }

    @Override
    public IntFunction<Subdomain> builder() {
        Neighbourhood near = new Neighbourhood(mesh.graph());
        return number -> {
            int[] core = cover.core(number);
            near.around(core, cover.overlap());
            int[] free = IntStream.range(0, near.size())
                    .map(near::member)
                    .filter(node -> !fixed.get(node))
                    .toArray();
            near.around(free, 1);
            Patch reach = patch(near, free.length, true);
            near.around(core, 1);
            return new Subdomain(reach, patch(near, core.length, false));
        };
    }

    /**
     * The cells at the first {@code inner} nodes of a neighbourhood: all of them for a reach, and for a share those
     * whose first corner is there.
     */
    private Patch patch(Neighbourhood near, int inner, boolean reach) {
        int width = mesh.mesh().dimension() + 1;
        int[] meshCorners = mesh.mesh().cells();
        Buckets around = mesh.cellsAtNodes();
        IntList cells = new IntList();
        IntList corners = new IntList();
        for (int i = 0; i < inner; i++) {
            int node = near.member(i);
            for (int a = around.start()[node]; a < around.start()[node + 1]; a++) {
                int first = width * around.items()[a];
                boolean taken = reach || meshCorners[first] == node;
                for (int c = 0; c < width && reach; c++) {
                    taken &= near.position(meshCorners[first + c]) >= i; // once, at its earliest node
                }
                if (taken) {
                    cells.add(around.items()[a]);
                    for (int c = 0; c < width; c++) {
                        corners.add(near.position(meshCorners[first + c]));
                    }
                }
            }
        }
        return new Patch(
                near.members(), 0, new Patch.Shape(cells.toArray(), corners.toArray(), reach ? inner : 0, false));
    }
}
