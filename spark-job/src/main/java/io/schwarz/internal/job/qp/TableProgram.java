package io.schwarz.internal.job.qp;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Ids;
import io.schwarz.internal.datasets.matrix.MatrixFile;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.job.run.Session;
import io.schwarz.internal.solvers.graph.GraphPart;
import io.schwarz.internal.solvers.graph.NodeValues;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.linear.iterative.Stripes;
import io.schwarz.internal.solvers.models.graph.IrregularLaplacian;
import io.schwarz.internal.solvers.models.program.LinearConstraints;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.schwarz.driver.Driver;
import io.schwarz.internal.solvers.schwarz.model.Options;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** A system from tables as a program on the driver, in the unknowns that are not known. Its partition must be the only one. */
final class TableProgram {
    private final long[] keys;
    private final int[] free;

    /** For each right side, the known values, with 0 at the other unknowns. */
    private final double[][] x;

    private final Programs programs;

    /** The objective at those x. */
    private double constant;

    TableProgram(HomeSystem system, QpOptions options, int columns, double fill) {
        GraphPart graph = only(system.graph());
        keys = graph.keys();
        SparseRows a = matrix(graph, options);
        x = dense(graph, only(system.side("known").parts()), Double.NaN, columns);
        free = IntStream.range(0, keys.length)
                .filter(i -> Double.isNaN(x[0][i]))
                .toArray();
        if (free.length == 0) {
            throw new InputException(
                    "Option `known` fixes every unknown of " + system.name() + ", so there is nothing to solve for.");
        }
        int[] numbers = new int[keys.length];
        Arrays.fill(numbers, -1);
        IntStream.range(0, free.length).forEach(k -> numbers[free[k]] = k);
        double[][] rhs = dense(graph, only(system.side("rhs").parts()), fill, columns);
        for (int c = 0; c < columns; c++) {
            for (int i : free) {
                x[c][i] = 0;
            }
            double[] residual = Stripes.residual(a, x[c], rhs[c]);
            constant += options.l1() * Arrays.stream(x[c]).map(Math::abs).sum()
                    - (Dense.dot(x[c], rhs[c], keys.length) + Dense.dot(x[c], residual, keys.length)) / 2;
            rhs[c] = Dense.pick(residual, free);
        }
        SparseRows reduced = a.rows(free, column -> numbers[column]);
        Map<Long, String> texts =
                system.texts() == null ? Map.of() : only(system.texts()).byKey();
        Ids ids = new Ids(Arrays.stream(free).mapToLong(i -> keys[i]).toArray(), texts);
        MatrixFile matrix =
                new MatrixFile(system.name(), reduced, free.length, reduced.values().length, "table symmetric", ids);
        Map<String, double[]> limits = new HashMap<>();
        for (String name : List.of("lower", "upper")) {
            limits.put(name, only(system.side(name).parts()).dense(graph, 0, options.common(name)));
        }
        programs = new Programs(
                matrix,
                rhs,
                options.bounds(matrix, name -> Dense.pick(Objects.requireNonNull(limits.get(name)), free)),
                LinearConstraints.NONE,
                false);
    }

    private static SparseRows matrix(GraphPart graph, QpOptions options) {
        return graph.rows()
                .sorted()
                .plus(1, SparseRows.diagonalOf((options.laplacian() ? graph.withDegrees() : graph).diagonal()));
    }

    /** Whether its matrix is an {@link IrregularLaplacian}, on which subdomains converge slowly. */
    static boolean isIrregular(HomeSystem system, QpOptions options) {
        SparseRows a = matrix(only(system.graph()), options);
        return IrregularLaplacian.describes(
                new MatrixFile(system.name(), a, a.rows(), a.values().length, "table symmetric", Ids.NUMBERED));
    }

    private static <T extends Serializable> T only(Parts<T> parts) {
        return parts.collect(own -> own).get(0);
    }

    /** So many columns with a value for every node. */
    private static double[][] dense(GraphPart graph, NodeValues values, double fill, int columns) {
        int given = values.columns().length;
        return IntStream.range(0, columns)
                .mapToObj(c -> values.dense(graph, Math.min(c, given - 1), fill))
                .toArray(double[][]::new);
    }

    Programs.Solutions solve(Session session, Options asked, Driver driver, Consumer<String> warnings) {
        return programs.solve(session, asked, driver, true, constant, warnings);
    }

    /** All unknowns, the known ones included. */
    NodeValues values(Programs.Solutions solutions) {
        double[][] all = new double[x.length][];
        for (int c = 0; c < all.length; c++) {
            all[c] = x[c].clone();
            for (int k = 0; k < free.length; k++) {
                all[c][free[k]] = solutions.x()[c][k];
            }
        }
        return new NodeValues(keys, all);
    }
}
