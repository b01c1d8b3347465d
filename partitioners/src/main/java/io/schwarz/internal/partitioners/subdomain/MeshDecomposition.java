package io.schwarz.internal.partitioners.subdomain;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.collect.Buckets;
import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.collect.Numbering;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.partitioners.graph.Colouring;
import io.schwarz.internal.partitioners.graph.Graph;
import io.schwarz.internal.partitioners.graph.GraphPartitioner;
import io.schwarz.internal.partitioners.graph.Neighbourhood;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A mesh's nodes in the parts of a graph partition. A subdomain changes its part and some layers of nodes around it. */
public final class MeshDecomposition implements Decomposition {
    private static final long serialVersionUID = 1;
    // Nodes in a core, by dimension. Larger cores cost more to factorise, and smaller ones more in overlap.
    private static final int[] CORE = {0, 0, 160, 250};

    private final MeshGraph mesh;
    private final BitSet fixed;
    private final int[] cores;
    private final Buckets parts;
    private final int overlap;
    private final int[] colours;

    /** Splits the mesh. No subdomain changes the nodes that are {@code fixed}. */
    public MeshDecomposition(MeshGraph mesh, BitSet fixed, Layout layout) {
        this.mesh = mesh;
        this.fixed = fixed;
        int nodes = mesh.graph().size();
        int dimension = mesh.mesh().dimension();
        double count = layout.counts().isEmpty()
                ? Math.max(Math.min(4, nodes), nodes / CORE[dimension])
                : layout.counts().stream().mapToDouble(Integer::doubleValue).reduce(1, (a, b) -> a * b);
        if (count > nodes) {
            throw new InputException("--subdomains asks for " + Numbers.rounded(count, 10) + ", but the mesh has only "
                    + Numbers.count(nodes, "node") + ".");
        }
        this.cores = inOrder(GraphPartitioner.partition(mesh.graph(), (int) count));
        this.parts = Buckets.invert(cores, 1, (int) count);
        this.overlap = layout.overlapFor(count == 1 ? 1 : Math.pow(nodes / count, 1.0 / dimension));
        this.colours = Colouring.of(conflicts());
    }

    /** Numbers the parts by their first nodes, so that consecutive subdomains hold nearly consecutive nodes. */
    private static int[] inOrder(int[] parts) {
        Numbering numbers = new Numbering();
        return Arrays.stream(parts).map(numbers::add).toArray();
    }

    /** Joins two subdomains where one changes a node that the other reads. */
    private Graph conflicts() {
        Neighbourhood near = new Neighbourhood(mesh.graph());
        int[] start = new int[parts.count() + 1];
        int[] seenFrom = new int[parts.count()];
        IntList neighbours = new IntList();
        for (int part = 0; part < parts.count(); part++) {
            near.around(parts.get(part), (int) Math.min(2L * overlap + 1, cores.length));
            seenFrom[part] = part + 1;
            for (int i = 0; i < near.size(); i++) {
                int other = cores[near.member(i)];
                if (seenFrom[other] != part + 1) {
                    seenFrom[other] = part + 1;
                    neighbours.add(other);
                }
            }
            start[part + 1] = neighbours.size();
        }
        return new Graph(start, neighbours.toArray());
    }

    @Override
    public int[] colours() {
        return colours;
    }

    @Override
    public Layout layout() {
        return new Layout(List.of(parts.count()), overlap);
    }

    @Override
    public int[] cores() {
        return cores;
    }

    @Override
    public IntFunction<Subdomain> builder() {
        Neighbourhood near = new Neighbourhood(mesh.graph());
        return number -> {
            int[] core = parts.get(number);
            near.around(core, overlap);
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
        int[] nodes = new int[near.size()];
        Arrays.setAll(nodes, near::member);
        return new Patch(nodes, 0, new Patch.Shape(cells.toArray(), corners.toArray(), reach ? inner : 0, false));
    }

    @Override
    public int core(int node) {
        return cores[node];
    }
}
