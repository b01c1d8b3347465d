package io.schwarz.internal.solvers.models.pde;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.mesh.Domain;
import io.schwarz.internal.datasets.mesh.Field;
import io.schwarz.internal.datasets.mesh.Grid;
import io.schwarz.internal.datasets.mesh.Mesh;
import io.schwarz.internal.datasets.mesh.Renumbering;
import io.schwarz.internal.partitioners.subdomain.Layout;
import io.schwarz.internal.solvers.Cases;
import io.schwarz.internal.solvers.Meshes;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.runtime.Threads;
import io.schwarz.internal.solvers.schwarz.assembly.SummedEnergy;
import io.schwarz.internal.solvers.schwarz.engine.BroadcastEngine;
import io.schwarz.internal.solvers.schwarz.engine.Engine;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.problem.SmoothSubdomain;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Fluxes and transfers, against closed forms and the balance of heat. */
class NaturalBoundaryTest {
    /** A wall of conductivity 4 takes in 6 on its left and gives it to air at 293: u = 293 + 6 / 3 + 1.5 (1 - x). */
    private static final String WALL = " --source 0 --coefficient 4 --flux left:6 --transfer right:3 --ambient 293 ";

    @ParameterizedTest
    @CsvSource({
        "24x16, poisson, --method auto",
        "24x16, poisson, --method momentum --subdomains 4",
        "16, poisson, --decomposition nodal",
        "16, poisson, --method randomized --lower 0",
        "7x6x5, poisson, --method successive",
        "12, quasilinear --density (ux^2+uy^2)/2, --method auto"
    })
    void aWallHasItsLinearProfileAndFlux(String size, String equation, String method) {
        for (Domain domain : method.contains("nodal")
                ? List.of(Grid.parse(size))
                : List.<Domain>of(Grid.parse(size), Meshes.shaken(Grid.parse(size)))) {
            PdeProblem problem = (PdeProblem) Cases.problem(domain, equation + WALL + method);
            Result<double[]> result = Cases.minimise(problem, equation + WALL + method);
            double[] points = domain.toMesh().points();
            Cases.assertWithinPromise(
                    IntStream.range(0, domain.nodeCount())
                            .mapToDouble(node -> 296.5 - 1.5 * points[3 * node])
                            .toArray(),
                    problem.scaling().solution(0, result.solution()),
                    result,
                    method);
            assertEquals(4.5 + 6 - 6 * 296.5, result.objective(), 1e-5);
            double[] flux = new double[3];
            problem.fluxes(node -> result.solution()[node]).in(domain.cellCount() / 2, flux);
            assertArrayEquals(new double[] {6, 0, 0}, flux, 1e-2);
        }
    }

    /** The chip has an area of 3.2e-5. */
    @ParameterizedTest
    @CsvSource({
        "poisson --transfer fins:40 --transfer board:10 --ambient 25",
        "s-laplace --exponent 3 --boundary board:20 --transfer fins:40+1e3*y --flux fins:-5",
        "poisson --transfer 1e-3 --transfer fins:1e6 --ambient 1e5"
    })
    void whatLeavesIsWhatTheSourcesBring(String conditions) {
        Map<String, Double> groups = outflows(
                Meshes.named("../datasets/samples/sink.msh"), conditions + " --coefficient 200 --source chip:2e7");
        assertEquals(2, groups.size());
        assertEquals(
                640, groups.values().stream().mapToDouble(Double::doubleValue).sum(), 1e-3);
    }

    @ParameterizedTest
    @CsvSource({
        "--source 0 --flux left:1 --flux right:-1, Nothing fixes u",
        "--source 0 --flux left:1 --flux right:-1 --lower 0, Nothing fixes u",
        "--transfer left:0, Nothing fixes u",
        "--transfer left:y-0.5, must not be negative"
    })
    void whatNothingHoldsIsRefused(String conditions, String cause) {
        for (Domain domain : List.of(new Grid(6, 6, 0), new Grid(3, 3, 3).toMesh())) {
            assertTrue(assertThrows(InputException.class, () -> Cases.problem(domain, "poisson " + conditions))
                    .getMessage()
                    .contains(cause));
        }
    }

    @Test
    void fieldsStandForTheFormulasThatMadeThem() {
        Mesh plain = new Grid(12, 12, 0).toMesh();
        double[] heights = IntStream.range(0, plain.nodeCount())
                .mapToDouble(node -> plain.points()[3 * node + 1])
                .toArray();
        Mesh mesh = Renumbering.of(new Mesh(
                        2,
                        plain.points(),
                        plain.cells(),
                        plain.groups(),
                        List.of(
                                new Field("height", heights, new double[0]),
                                new Field(
                                        "k",
                                        heights,
                                        IntStream.range(0, plain.cellCount())
                                                .mapToDouble(cell -> cell < plain.cellCount() / 2 ? 1 : 5)
                                                .toArray()))))
                .mesh();
        String arguments =
                "quasilinear --density (1+height)*(ux^2+uy^2) --potential height*u^2 --coefficient k --source height --boundary left:height --transfer right:1+height --upper 2+height --tolerance 1e-14";
        assertArrayEquals(
                Cases.solve(mesh, arguments.replace("height", "y").replace(" k ", " 1+4*(y>0.5) "))
                        .solution(),
                Cases.solve(mesh, arguments).solution(),
                1e-6);
    }

    @ParameterizedTest
    @CsvSource({
        "--boundary left:0 --flux 1, --boundary left:0 --flux right:1 --flux top:1 --flux bottom:1",
        "--boundary left:100 --transfer 10 --ambient 25, --boundary left:100 --transfer right:10 --transfer top:10 --transfer bottom:10 --ambient 25",
        "--boundary 3 --flux right:2, --boundary left:3 --boundary top:3 --boundary bottom:3 --flux right:2",
        "--boundary x --transfer top:5, --boundary left:x --boundary right:x --boundary bottom:x --transfer top:5"
    })
    void aConditionWithoutAGroupHoldsWhereNoGroupHasOne(String brief, String spelled) {
        Map<String, Double> expected = outflows(Grid.parse("12"), "poisson " + spelled);
        Map<String, Double> found = outflows(Grid.parse("12"), "poisson " + brief);
        Map<String, Double> merged = new HashMap<>();
        expected.forEach(
                (name, value) -> merged.merge(found.containsKey(name) ? name : "boundary", value, Double::sum));
        found.forEach((name, value) -> assertEquals(merged.get(name), value, 1e-6, name));
    }

    private static Map<String, Double> outflows(Domain domain, String conditions) {
        String arguments = conditions + " --tolerance 1e-14";
        PdeProblem problem = (PdeProblem) Cases.problem(domain, arguments);
        try (Engine<SmoothSubdomain, double[]> engine =
                new BroadcastEngine<>(new Threads(2), problem.split(Layout.AUTOMATIC), 2)) {
            double[] v = Cases.minimise(engine, arguments).solution();
            Outflow outflow = problem.outflow();
            return outflow.of(
                    Dense.pick(v, outflow.nodes()),
                    Dense.pick(new SummedEnergy<>(engine).gradient(v), outflow.nodes()));
        }
    }
}
