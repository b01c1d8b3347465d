package io.schwarz.internal.job.solve;

import io.schwarz.internal.datasets.io.Address;
import io.schwarz.internal.datasets.mesh.Grid;
import io.schwarz.internal.datasets.vtk.VtuWriter;
import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.job.files.Locations;
import io.schwarz.internal.job.files.TaskFile;
import io.schwarz.internal.solvers.models.pde.PdeProblem;
import io.schwarz.internal.solvers.schwarz.engine.Engine;
import io.schwarz.internal.solvers.schwarz.engine.VectorBlock;
import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** A grid's solution in pieces, each written by the executor that holds it. */
final class GridPieces<V> {
    private static final String FOLDER = "solution.pieces";

    /** What the driver learns of a block: its first row or layer of nodes, and the largest size of u. */
    private record Edge(int from, double[] first, double largest) implements Serializable {}

    private final Engine<?, V> engine;
    private final V u;
    private final Grid grid;

    GridPieces(Engine<?, V> engine, V u, Grid grid) {
        this.engine = engine;
        this.u = u;
        this.grid = grid;
    }

    /** solution.pvtu, and the folder of its pieces. A piece's cells reach to the first nodes of the next block. */
    List<Artifact> files() {
        Grid domain = grid;
        int grain = engine.splitting().problem().grain();
        TreeMap<Integer, Edge> edges = new TreeMap<>();
        engine
                .collect(
                        List.of(u),
                        (block, in) -> new Edge(
                                block.from(),
                                Arrays.copyOf(in.get(0), Math.min(grain, in.get(0).length)),
                                Contact.largest(in.get(0))))
                .stream()
                .filter(edge -> edge.first.length > 0)
                .forEach(edge -> edges.put(edge.from, edge));
        double largest =
                edges.values().stream().mapToDouble(Edge::largest).max().orElse(0);
        List<String> pieces = edges.headMap(grid.nodeCount() - grain).keySet().stream()
                .map(from -> FOLDER + "/" + name(from / grain))
                .toList();
        List<String> fields = engine.splitting().problem().isBounded() ? List.of("u", "contact") : List.of("u");
        return List.of(
                new Artifact("solution.pvtu", out -> VtuWriter.writeIndex(fields, pieces, out)),
                Artifact.folder(FOLDER, folder -> {
                    folder.makeFolder();
                    Address address = Locations.address(folder);
                    TaskFile.complete(
                            folder,
                            engine
                                    .collect(
                                            List.of(u),
                                            (block, in) -> write(
                                                    domain, block, in.get(0), edges.get(block.to()), largest, address))
                                    .stream()
                                    .flatMap(Arrays::stream)
                                    .toList());
                }));
    }

    private static String name(int firstLayer) {
        return String.format(Locale.ROOT, "from-%06d.vtu", firstLayer);
    }

    private static TaskFile[] write(
            Grid grid, VectorBlock block, double[] own, @Nullable Edge next, double largest, Address folder) {
        PdeProblem problem = (PdeProblem) block.problem();
        double[] values = next == null
                ? own
                : DoubleStream.concat(Arrays.stream(own), Arrays.stream(next.first))
                        .toArray();
        int layers = values.length / problem.grain() - 1;
        if (layers > 0) {
            int first = block.from() / problem.grain();
            Map<String, double[]> fields =
                    new LinkedHashMap<>(Map.of("u", problem.scaling().solution(block.from(), values)));
            if (problem.isBounded()) {
                fields.put("contact", Contact.of(problem, block.from(), values, largest));
            }
            return new TaskFile[] {
                TaskFile.write(
                        folder,
                        name(first),
                        out -> VtuWriter.writeLayers(
                                grid, first, layers, fields, problem.fluxes(node -> values[node - block.from()]), out))
            };
        }
        return new TaskFile[0];
    }
}
