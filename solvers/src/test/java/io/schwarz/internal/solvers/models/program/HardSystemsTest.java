package io.schwarz.internal.solvers.models.program;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.matrix.MatrixFile;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.datasets.matrix.Triplets;
import io.schwarz.internal.datasets.mesh.Grid;
import io.schwarz.internal.datasets.mesh.Mesh;
import io.schwarz.internal.partitioners.graph.Graph;
import io.schwarz.internal.partitioners.subdomain.MeshGraph;
import io.schwarz.internal.solvers.Cases;
import io.schwarz.internal.solvers.schwarz.driver.Driver;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import io.schwarz.internal.solvers.schwarz.problem.SmoothProblem;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntBinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Structures and rough media. Each system is made from its solution, which has slow and fast parts. */
class HardSystemsTest {
    /** A lattice of bars to all nearest nodes, held at one end; or with one component, of random conductances. */
    private static SparseRows lattice(String size, int components, double roughness, String order) {
        Grid grid = Grid.parse(size);
        Mesh mesh = grid.toMesh();
        Graph graph = MeshGraph.of(mesh).graph();
        int count = mesh.nodeCount();
        Random random = new Random(1);
        List<Integer> nodes = IntStream.range(0, count).boxed().collect(Collectors.toList());
        if (order.equals("shuffled")) {
            Collections.shuffle(nodes, random);
        }
        IntBinaryOperator row =
                (node, c) -> order.equals("apart") ? c * count + node : nodes.get(node) * components + c;
        Triplets entries = new Triplets();
        for (int i = 0; i < count; i++) {
            int own = i;
            for (int j : Arrays.copyOfRange(graph.neighbours(), graph.start()[i], graph.start()[i + 1])) {
                double stiffness = j < i ? 0 : Math.scalb(1.0, (int) Math.round(roughness * random.nextGaussian()));
                double[] along = IntStream.range(0, components)
                        .mapToDouble(c -> components == 1
                                ? 1
                                : Math.rint((mesh.points()[3 * j + c] - mesh.points()[3 * own + c]) * grid.size(c)))
                        .toArray();
                for (int k = 0; k < 4 * components * components; k++) {
                    int a = k / 4 % components;
                    int b = k / 4 / components;
                    entries.add(
                            row.applyAsInt(k % 2 == 0 ? i : j, a),
                            row.applyAsInt(k % 4 < 2 ? i : j, b),
                            (k % 4 % 3 == 0 ? 1 : -1) * stiffness * along[a] * along[b]);
                }
            }
            IntStream.range(0, mesh.points()[3 * i] == 0 ? components : 0)
                    .forEach(c -> entries.add(row.applyAsInt(own, c), row.applyAsInt(own, c), 1));
        }
        return entries.toRows(count * components).withoutZeros();
    }

    private static QuadraticProgram program(SparseRows a, double[] x, Bounds bounds) {
        return QuadraticProgram.of(
                new MatrixFile("A", a, x.length, a.values().length, "coordinate real general"),
                a.times(x),
                bounds,
                LinearConstraints.NONE);
    }

    private static double[] solution(int size) {
        return IntStream.range(0, size)
                .mapToDouble(i -> Math.rint(1024 * Math.pow((double) i / size, 2)) + i % 7)
                .toArray();
    }

    @Tag("slow")
    @ParameterizedTest
    @CsvSource({
        "150, 1, 0, natural, multigrid, 15",
        "30x30x30, 1, 0, shuffled, multigrid, 15",
        "150, 1, 6, shuffled, multigrid, 120",
        "60, 2, 0, natural, direct, 4",
        "600x4, 2, 2, apart, direct, 4",
        "28x28x28, 3, 0, apart, multigrid, 60"
    })
    void aSystemIsSolvedWholeByItsFill(
            String size, int components, double roughness, String order, String solver, int iterations) {
        SparseRows a = lattice(size, components, roughness, order);
        double[] x = solution(a.rows());
        Result<QuadraticProgram.Answer> result = Driver.quietly(
                program(a, x, Bounds.NONE).whole(Cases.options("qp")).orElseThrow());
        Cases.assertWithinPromise(x, result.solution().x(), result, size);
        assertEquals(solver, result.facts().get("solver"));
        assertTrue(result.iterations() <= iterations, "" + result.iterations());
    }

    @Tag("slow")
    @ParameterizedTest
    @CsvSource({"48, 2, 0", "400x4, 2, 0", "40, 2, 4"})
    void subdomainsFindTheirOwnSlowFunctions(String size, int components, double roughness) {
        SparseRows a = lattice(size, components, roughness, "natural");
        double[] x = solution(a.rows());
        QuadraticProgram program = program(a, x, Bounds.NONE);
        Result<QuadraticProgram.Answer> result =
                program.conclude(Cases.minimise(program.problem(), "qp --subdomains 16"));
        Cases.assertWithinPromise(x, result.solution().x(), result, size);
        assertEquals("spectral", result.facts().get("solver"));
        assertTrue(result.iterations() <= 60, "" + result.iterations());
    }

    @Test
    void anEasySystemIsNotEnrichedAndAHardOneKeepsItsConjugacy() {
        SparseRows easy = lattice("64", 1, 0, "natural");
        assertFalse(Cases.minimise(
                        program(easy, solution(easy.rows()), Bounds.NONE).problem(), "qp --subdomains 16")
                .facts()
                .containsKey("solver"));
        SparseRows hard = lattice("40", 2, 0, "natural");
        SmoothProblem problem =
                program(hard, solution(hard.rows()), Bounds.NONE).problem();
        assertTrue(Cases.minimise(problem, "qp --subdomains 16 --coarse joint").iterations()
                <= 1.3
                        * Cases.minimise(problem, "qp --subdomains 16 --method conjugate")
                                .iterations());
    }

    @Test
    void aLargeMatrixThatIsSlightlyIndefiniteIsRefused() {
        SparseRows a = lattice("100", 1, 0, "natural");
        SparseRows shifted = a.plus(-1e-3, SparseRows.identity(a.rows()));
        assertTrue(assertThrows(InputException.class, () -> program(shifted, solution(a.rows()), Bounds.NONE))
                .getMessage()
                .contains("indefinite"));
    }

    @Test
    void aStructureUnderBoundsIsFactorisedWhole() {
        SparseRows a = lattice("400x4", 2, 0, "natural");
        double[] x = solution(a.rows());
        QuadraticProgram program = program(
                a,
                x,
                new Bounds(
                        Arrays.stream(x).map(value -> Math.min(value, 20)).toArray(),
                        Arrays.stream(x).map(value -> 2000).toArray()));
        Result<QuadraticProgram.Answer> result = program.conclude(Cases.minimise(program.problem(), "qp"));
        Cases.assertWithinPromise(x, result.solution().x(), result, "bounded");
        assertEquals(List.of(1), result.choices().layout().counts());
    }
}
