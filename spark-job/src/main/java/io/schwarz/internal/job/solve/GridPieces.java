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

/** Writes a grid's solution as a parallel VTK file. Each executor writes the VTK piece of the block that it holds. */
final class GridPieces<V> {
    private static final String FOLDER = "solution.pieces";

    /** What the driver collects from a block: its first row or layer of nodes, and its largest |u|. */
    private record FirstLayer(int from, double[] first, double largest) implements Serializable {}

    private final Engine<?, V> engine;
    private final V u;
    private final Grid grid;
    private final PdeProblem problem;

    GridPieces(Engine<?, V> engine, V u, Grid grid, PdeProblem problem) {
        this.engine = engine;
        this.u = u;
        this.grid = grid;
        this.problem = problem;
    }

    /** solution.pvtu, and the folder of its pieces. A piece's cells reach to the first nodes of the next block. */
    List<Artifact> files() {
        // Tasks capture these two, and not this object with its engine.
        Grid domain = grid;
        PdeProblem posed = problem;
        int grain = problem.grain();
        TreeMap<Integer, FirstLayer> firstLayers = new TreeMap<>();
        engine
                .collect(
                        List.of(u),
                        (block, in) -> new FirstLayer(
                                block.from(),
                                Arrays.copyOf(in.get(0), Math.min(grain, in.get(0).length)),
                                Contact.largest(in.get(0))))
                .stream()
                .filter(layer -> layer.first.length > 0)
                .forEach(layer -> firstLayers.put(layer.from, layer));
        double largest = firstLayers.values().stream()
                .mapToDouble(FirstLayer::largest)
                .max()
                .orElse(0);
        List<String> pieces = firstLayers.headMap(grid.nodeCount() - grain).keySet().stream()
                .map(from -> FOLDER + "/" + name(from / grain))
                .toList();
        List<String> fields = problem.isBounded() ? List.of("u", "contact") : List.of("u");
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
                                                    domain,
                                                    posed,
                                                    block,
                                                    in.get(0),
                                                    firstLayers.get(block.to()),
                                                    largest,
                                                    address))
                                    .stream()
                                    .flatMap(Arrays::stream)
                                    .toList());
                }));
    }

    private static String name(int firstLayer) {
        return String.format(Locale.ROOT, "from-%06d.vtu", firstLayer);
    }

    private static TaskFile[] write(
            Grid grid,
            PdeProblem problem,
            VectorBlock block,
            double[] own,
            @Nullable FirstLayer next,
            double largest,
            Address folder) {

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
