package io.schwarz.internal.job.qp;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.io.OptionNames;
import io.schwarz.internal.job.files.Inputs;
import io.schwarz.internal.job.run.HeldProblem;
import io.schwarz.internal.job.run.Session;
import io.schwarz.internal.job.run.Workload;
import io.schwarz.internal.job.table.IdTable;
import io.schwarz.internal.solvers.graph.NodeValues;
import io.schwarz.internal.solvers.models.graph.GraphSystem;
import io.schwarz.internal.solvers.models.program.LinearConstraints;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Workers;
import io.schwarz.internal.solvers.schwarz.driver.Driver;
import io.schwarz.internal.solvers.schwarz.model.Options;
import io.schwarz.internal.solvers.schwarz.model.Result;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The workload of {@code qp} on unknowns that have ids. It reads in tasks, and solves where its {@link SystemPlan} says. */
final class TableWorkload implements Workload {
    private final QpOptions options;
    private final Inputs inputs;

    /** Whether the result is {@code solution.mtx}, as it is if all the input is in that format. */
    private final boolean numbered;

    private final @Nullable SystemTables given;
    private Consumer<String> narrator = step -> {};
    private @Nullable Loaded loaded;
    private double bytesOfResult;

    private record Loaded(HomeSystem system, SystemPlan plan, SolutionTable output) {}

    /** The tables may be given, if the driver has read them already. */
    TableWorkload(QpOptions options, Inputs inputs, boolean numbered, @Nullable SystemTables given) {
        this.options = options;
        this.inputs = inputs;
        this.numbered = numbered;
        this.given = given;
        options.numbered().ifPresent(name -> {
            throw new InputException(
                    OptionNames.subject(name)
                            + " needs Matrix Market files throughout, and cannot go with tables, option `laplacian` or option `known`.");
        });
        if (options.values().flag("classes") && options.path("known") == null) {
            throw new InputException("Option `classes` describes the table of option `known`. Give that too.");
        }
    }

    @Override
    public List<String> files() {
        return Stream.concat(
                        Stream.of(options.matrix()),
                        QpOptions.TABLES.stream().map(options::path).filter(Objects::nonNull))
                .toList();
    }

    @Override
    public List<String> results() {
        return List.of(numbered ? QpWorkload.SOLUTION : SolutionTable.NAME);
    }

    @Override
    public boolean needsSpark() {
        return true;
    }

    @Override
    public boolean isSmall() {
        return false;
    }

    @Override
    public double bytesFromTasks() {
        return bytesOfResult;
    }

    @Override
    public void narrate(Consumer<String> listener) {
        narrator = listener;
    }

    @Override
    public void load(Session session, Consumer<String> warnings) {
        SystemTables tables = given != null ? given : SystemTables.read(options, inputs, session, warnings);
        List<String> columns = tables.columns();
        SystemPlan plan = SystemPlan.of(
                tables.entries(),
                columns.size(),
                options,
                Options.read(options.values(), QpCommand.TOLERANCE),
                session);
        bytesOfResult = numbered
                ? 0
                : (double) Double.BYTES
                        * (1 + columns.size())
                        * tables.entries().rows();
        narrator.accept("numbering the ids of " + Numbers.count(tables.entries().rows(), "row"));
        Workers workers = plan.onDriver() ? session.workersHere() : session.residentWorkers();
        // In a Matrix Market file, an edge is one entry of a symmetric matrix, however that is stored.
        boolean undirected = options.laplacian() && IdTable.isNamedBy(options.matrix(), inputs);
        loaded = new Loaded(
                HomeSystem.of(workers, plan.partitions(), tables, options.laplacian(), undirected),
                plan,
                new SolutionTable(columns, tables.hasClasses(), tables.entries().type()));
    }

    @Override
    public Supplier<Solved> solve(Session session, Options asked, Driver driver, Consumer<String> warnings) {
        Loaded all = Objects.requireNonNull(loaded);
        HomeSystem home = all.system;
        double fill = options.laplacian() || options.path("rhs") != null || all.output.classes() ? 0 : 1;
        if (options.hasBounds()) {
            GraphSystem.Values sides = BoundedTables.withBounds(home, options, fill);
            boolean here = !all.plan.onGraph()
                    && HeldProblem.isOpen(asked)
                    && session.mayStayHere()
                    && TableProgram.isIrregular(home, options);
            if (here) {
                session.stayHere();
            }
            if (here || all.plan.onGraph()) {
                Solved solved = solved(
                        all,
                        BoundedTables.solve(
                                home, sides, options, all.output.columns().size(), fill, asked, driver, narrator));
                return () -> solved;
            }
        } else if (all.plan.onGraph()) {
            GraphSystem system = new GraphSystem(
                    home.workers(),
                    new GraphSystem.Input(
                            home.name(),
                            home.graph(),
                            options.laplacian(),
                            home.side("rhs"),
                            fill,
                            home.side("known"),
                            home::shown),
                    narrator);
            if (system.isLaplacian() || !all.plan.onDriver() || all.plan.partitions() > 1) {
                if (all.plan.onDriver()) {
                    session.stayHere();
                }
                Solved solved = solved(all, driver.minimise(system.model(asked, warnings)));
                return () -> solved;
            }
        }
        TableProgram program =
                new TableProgram(home, options, all.output.columns().size(), fill);
        Programs.Solutions solutions = program.solve(session, asked, driver, warnings);
        NodeValues values = program.values(solutions);
        return () -> solutions.solved(
                options.byName(), () -> products(all, home.workers().of(List.of(values))), values.keys().length);
    }

    private Solved solved(Loaded all, Result<GraphSystem.Answer> result) {
        GraphSystem.Answer answer = result.solution();
        Split split = new Split(answer.unknowns(), all.plan.partitions(), 1, 0, Split.NONE.kernels());
        Solved solved = Solved.on(split, result, options.byName(), () -> products(all, answer.values()));
        solved.facts().put("violation", 0.0);
        solved.facts().put("residual", answer.residual());
        return solved;
    }

    private Products products(Loaded all, Parts<NodeValues> values) {
        if (!numbered) {
            return all.output.products(all.system, values);
        }
        List<NodeValues> parts = values.collectInWaves(all.system.workers().cores(), own -> own);
        double[][] x = new double[all.output.columns().size()]
                [parts.stream().mapToInt(own -> own.keys().length).sum()];
        for (NodeValues own : parts) {
            for (int c = 0; c < x.length; c++) {
                for (int row = 0; row < own.keys().length; row++) {
                    x[c][(int) own.keys()[row] - 1] = own.columns()[c][row];
                }
            }
        }
        return QpWorkload.products(x, new double[1][0], LinearConstraints.NONE);
    }
}
