package io.schwarz.internal.solvers;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.mesh.Domain;
import io.schwarz.internal.datasets.mesh.Field;
import io.schwarz.internal.datasets.mesh.Grid;
import io.schwarz.internal.solvers.models.pde.Equation;
import io.schwarz.internal.solvers.models.pde.PdeProblem;
import io.schwarz.internal.solvers.runtime.Threads;
import io.schwarz.internal.solvers.schwarz.driver.Driver;
import io.schwarz.internal.solvers.schwarz.engine.BroadcastEngine;
import io.schwarz.internal.solvers.schwarz.engine.Engine;
import io.schwarz.internal.solvers.schwarz.model.Enrichment;
import io.schwarz.internal.solvers.schwarz.model.Options;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.model.Status;
import io.schwarz.internal.solvers.schwarz.model.SubdomainModel;
import io.schwarz.internal.solvers.schwarz.problem.SmoothProblem;
import io.schwarz.internal.solvers.schwarz.problem.SmoothSubdomain;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Runs cases that are written as the arguments of {@code solve}, with no spaces inside a value. */
public final class Cases {
    private static final Map<String, String> NAMED = Map.of(
            "poisson", "poisson",
            "s4", "s-laplace --exponent 4",
            "s1.5", "s-laplace --exponent 1.5",
            "ginzburg-landau", "ginzburg-landau --source 100",
            "discs", "poisson --source 0 --lower (x-0.5)^2+(y-0.5)^2<1/256 --upper (x-0.25)^2+(y-0.25)^2>=1/256",
            "dome", "poisson --source 0 --lower 1-16*((x-0.5)^2+(y-0.5)^2)");

    private Cases() {}

    /** The arguments of a reference case. */
    public static String named(String name) {
        return NAMED.get(name);
    }

    public static OptionValues values(String arguments) {
        String[] words = ("--problem " + arguments).split(" +");
        Map<String, List<String>> values = new HashMap<>();
        for (int i = 0; i < words.length; i += 2) {
            values.computeIfAbsent(words[i].substring(2), name -> new ArrayList<>())
                    .add(words[i + 1]);
        }
        return new OptionValues(values);
    }

    /** The domain of {@code --grid}, or of {@code --mesh} with a name that {@link Meshes} knows. */
    public static Domain domain(String arguments) {
        OptionValues values = values(arguments);
        return values.text("grid") != null ? Grid.parse(values.text("grid")) : Meshes.named(values.text("mesh"));
    }

    public static SmoothProblem problem(Domain domain, String arguments) {
        return new PdeProblem(
                domain,
                Equation.read(
                        values(arguments),
                        domain.fields().stream().map(Field::name).toList(),
                        warning -> {}));
    }

    public static Options options(String arguments) {
        return Options.read(values(arguments), 1e-10);
    }

    public static Engine<SmoothSubdomain, double[]> engine(Domain domain, String arguments) {
        return new BroadcastEngine<>(
                new Threads(2),
                problem(domain, arguments).split(options(arguments).layout()),
                2);
    }

    public static Result<double[]> solve(String arguments) {
        return solve(domain(arguments), arguments);
    }

    public static Result<double[]> solve(Domain domain, String arguments) {
        return minimise(problem(domain, arguments), arguments);
    }

    /** The promise of a converged run, and that its estimate of the error is not too small. */
    public static void assertWithinPromise(double[] expected, double[] actual, Result<?> result, String label) {
        assertEquals(Status.CONVERGED, result.status(), label);
        DoubleSummaryStatistics range = Arrays.stream(expected).summaryStatistics();
        double error = IntStream.range(0, expected.length)
                        .mapToDouble(i -> Math.abs(expected[i] - actual[i]))
                        .max()
                        .orElseThrow()
                / (range.getMax() - range.getMin());
        assertFalse(result.isLoose(), label);
        assertTrue(error <= 10 * Math.sqrt(result.choices().tolerance()), label + " is off by " + error);
        assertTrue(error <= 2 * result.solutionError() + 1e-7, label + ": " + error + " > " + result.solutionError());
    }

    public static Result<double[]> minimise(SmoothProblem problem, String arguments) {
        Enrichment.Engines engines = subdomains -> new BroadcastEngine<>(new Threads(2), subdomains, 2);
        Result<Enrichment.Held<?>> end = Driver.quietly(new Enrichment(problem, options(arguments), engines)
                .on(engines.on(problem.split(options(arguments).layout()))));
        return end.with(end.solution().toArray());
    }

    public static Result<double[]> minimise(Engine<SmoothSubdomain, double[]> engine, String arguments) {
        return new Driver(row -> {}, System.nanoTime())
                .minimise(SubdomainModel.of(engine, options(arguments), end -> end));
    }
}
