package io.schwarz.internal.job.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Bounds on the matrix of a random graph with rough weights, which {@code auto} does not give to subdomains. */
@Tag("slow")
class BoundedGraphTest {
    private static final int NODES = 4000;

    @TempDir
    Path folder;

    private record Edge(int from, int to, double weight) {}

    /** A is a Laplacian plus the identity, so an x that exact coordinate steps would hardly move is near the minimum. */
    @ParameterizedTest
    @CsvSource({
        "--lower 0, 0, Infinity, 0",
        "--upper 0.1, -Infinity, 0.1, 0",
        "--lower -0.05 --upper 0.1 --l1 0.3, -0.05, 0.1, 0.3"
    })
    void theSolutionMeetsTheConditionsOfAMinimum(String options, double lower, double upper, double l1)
            throws IOException {
        SplittableRandom random = new SplittableRandom(0);
        List<Edge> edges = new ArrayList<>();
        double[] diagonal = new double[NODES];
        Arrays.fill(diagonal, 1);
        for (int node = 1; node < NODES; node++) {
            for (int k = 0; k < 2; k++) {
                Edge edge = new Edge(node, random.nextInt(node), Math.pow(10, random.nextDouble(-2, 2)));
                edges.add(edge);
                diagonal[edge.from] += edge.weight;
                diagonal[edge.to] += edge.weight;
            }
        }
        double[] b = random.doubles(NODES, -2, 2).toArray();
        List<String> matrix = new ArrayList<>(List.of(
                "%%MatrixMarket matrix coordinate real symmetric", NODES + " " + NODES + " " + (NODES + edges.size())));
        List<String> side = new ArrayList<>(List.of("%%MatrixMarket matrix array real general", NODES + " 1"));
        edges.forEach(edge -> matrix.add((edge.from + 1) + " " + (edge.to + 1) + " " + -edge.weight));
        for (int node = 0; node < NODES; node++) {
            matrix.add((node + 1) + " " + (node + 1) + " " + diagonal[node]);
            side.add(Double.toString(b[node]));
        }
        Path run = folder.resolve("run");
        Invocation.of(
                        "qp",
                        Files.write(folder.resolve("a.mtx"), matrix),
                        "--rhs",
                        Files.write(folder.resolve("b.mtx"), side),
                        options,
                        "--master local[2] --quiet --out",
                        run)
                .succeeds();
        assertEquals("interior-point", Invocation.summary(run).get("solver").asText());
        assertEquals("interior-point", Invocation.summary(run).get("method").asText());
        assertEquals("auto", Invocation.summary(run).at("/options/method").asText());

        double[] x = Files.readAllLines(run.resolve("solution.mtx")).stream()
                .filter(line -> !line.startsWith("%"))
                .skip(1)
                .mapToDouble(Double::parseDouble)
                .toArray();
        for (Edge edge : edges) {
            b[edge.from] += edge.weight * x[edge.to];
            b[edge.to] += edge.weight * x[edge.from];
        }
        for (int node = 0; node < NODES; node++) {
            double free = Math.signum(b[node]) * Math.max(0, Math.abs(b[node]) - l1) / diagonal[node];
            assertEquals(Math.max(lower, Math.min(upper, free)), x[node], 1e-4 / diagonal[node]);
        }
        assertTrue(Arrays.stream(x)
                        .filter(value -> value == lower || value == upper)
                        .count()
                > 100);
    }
}
