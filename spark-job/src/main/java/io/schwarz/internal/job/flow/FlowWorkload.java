package io.schwarz.internal.job.flow;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.LineRange;
import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.datasets.io.Memory;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.network.DimacsRange;
import io.schwarz.internal.datasets.network.Network;
import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.job.files.Inputs;
import io.schwarz.internal.job.report.Figure;
import io.schwarz.internal.job.run.Cluster;
import io.schwarz.internal.job.run.GraphSizing;
import io.schwarz.internal.job.run.HeldProblem;
import io.schwarz.internal.job.run.Session;
import io.schwarz.internal.job.run.Workload;
import io.schwarz.internal.job.table.IdTable;
import io.schwarz.internal.solvers.models.flow.CostScaling;
import io.schwarz.internal.solvers.models.flow.Flow;
import io.schwarz.internal.solvers.models.flow.MinimumCostFlow;
import io.schwarz.internal.solvers.models.network.PartitionedFlow;
import io.schwarz.internal.solvers.schwarz.driver.Driver;
import io.schwarz.internal.solvers.schwarz.model.Options;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.model.Status;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The workload of {@code flow}: minimum-cost flow on a DIMACS network, or on tables of arcs and supplies. */
final class FlowWorkload implements Workload {
    static final String BUSIEST = "Busiest arcs";
    static final String BUSIEST_CAPTION = "The flow from tail to head.";

    /** The heap that an arc needs on the driver, and at the peak of a Newton step in the partitions. */
    private static final double ARC_BYTES = 300;

    private static final double PARTITIONED_ARC_BYTES = 600;

    private final OptionValues values;
    private final Inputs inputs;
    private final String path;
    private final @Nullable String supplies;
    private final double convex;
    private final double power;
    private @Nullable Network network;
    private @Nullable PlacedNetwork placed;

    /** Those of a DIMACS file that is too large for the driver. */
    private List<DimacsRange> ranges = List.of();

    private double bytesOfResult;
    private Consumer<String> narrator = step -> {};
    private @Nullable MinimumCostFlow inPrices;
    private @Nullable CostScaling byScaling;
    private int checkpointFormat = Integer.MAX_VALUE;

    /** Reads its options from the values, and the network if it is a DIMACS file that the driver can hold. */
    FlowWorkload(OptionValues values, Inputs inputs, Consumer<String> warnings) {
        this.values = values;
        this.inputs = inputs;
        convex = Objects.requireNonNullElse(values.number("convex"), 0.0);
        power = Objects.requireNonNullElse(values.number("power"), 2.0);
        if (!(convex >= 0 && Double.isFinite(convex))) {
            throw OptionValues.invalid("convex", "at least 0", Numbers.brief(convex));
        }
        if (!(power > 1 && power <= 20)) {
            throw OptionValues.invalid("power", "above 1 and at most 20", Numbers.brief(power));
        }
        path = Objects.requireNonNull(values.text("network"));
        supplies = values.text("supplies");
        if (!IdTable.isNamedBy(path, inputs)) {
            ranges = rangesIfLarge(inputs.location(path));
            network = ranges.isEmpty()
                    ? inputs.once(List.of("network", path), () -> Network.read(inputs.location(path)))
                    : null;
            if (supplies != null) {
                throw new InputException(
                        path + " is a DIMACS file, which has its own supplies. Leave option `supplies` out.");
            }
        } else if (supplies == null) {
            throw new InputException(path
                    + " is a table of arcs, so it needs option `supplies`: a table with the columns id and supply.");
        }
    }

    /** Executors in this process would have no more memory than the driver has. */
    private List<DimacsRange> rangesIfLarge(Location file) {
        if (Cluster.read(values).isLocal()
                || !GraphSizing.allows(options())
                || !Network.describes(file)
                || LineRange.isShort(file)) {
            return List.of();
        }
        List<DimacsRange> all = DimacsRange.of(file);
        return GraphSizing.fitsDriver(ARC_BYTES * all.get(0).arcs()) ? List.of() : all;
    }

    private Options options() {
        return Options.read(values, FlowCommand.TOLERANCE);
    }

    @Override
    public void narrate(Consumer<String> listener) {
        narrator = listener;
    }

    @Override
    public double bytesFromTasks() {
        return bytesOfResult;
    }

    @Override
    public List<String> results() {
        return supplies == null ? List.of("flow.csv", "prices.csv") : List.of("flow.parquet", "prices.parquet");
    }

    @Override
    public List<String> files() {
        return supplies == null ? List.of(path) : List.of(path, supplies);
    }

    @Override
    public boolean needsSpark() {
        return supplies != null || !ranges.isEmpty();
    }

    @Override
    public boolean isSmall() {
        return !needsSpark() && Objects.requireNonNull(network).arcs() <= 50_000;
    }

    @Override
    public void load(Session session, Consumer<String> warnings) {
        if (!ranges.isEmpty() && checkpointFormat < 3) {
            network = Network.read(inputs.location(path)); // as the run that wrote the checkpoint did
        }
        if (network != null) {
            return;
        }
        NetworkTables tables = ranges.isEmpty()
                ? NetworkTables.read(session, values, warnings)
                : NetworkTables.read(session.workers(), inputs.location(path), ranges);
        long arcs = tables.arcs().rows();
        narrator.accept("numbering the ids of " + Numbers.count(arcs, "arc"));
        // The driver's methods are much the faster, as long as it has room for them.
        if (GraphSizing.allows(options())
                && session.threads() == null
                && (session.isResident() || !GraphSizing.fitsDriver(ARC_BYTES * arcs))) {
            bytesOfResult = supplies == null ? 0 : 3.0 * Double.BYTES * arcs;
            placed = tables.place(
                    session.residentWorkers(),
                    GraphSizing.partitions(arcs, PARTITIONED_ARC_BYTES * arcs, options(), session),
                    convex,
                    power);
        } else {
            Memory.require(
                    tables.arcs().name() + ", with " + Numbers.count(arcs, "arc")
                            + " and these options, is set up on the driver. There it",
                    ARC_BYTES * arcs);
            placed = tables.place(session.workersHere(), 1, convex, power);
            network = placed.whole();
        }
    }

    @Override
    public void goOnFrom(int format) {
        checkpointFormat = format;
    }

    private boolean isLinear(Network own) {
        return Arrays.stream(own.convex()).allMatch(factor -> (Double.isNaN(factor) ? convex : factor) == 0);
    }

    @Override
    public void pose(Options asked, Consumer<String> warnings) {
        if (network == null || inPrices != null || byScaling != null) {
            return;
        }
        warnOfPower(isLinear(network), warnings);
        if (isLinear(network)
                && HeldProblem.isOpen(asked)
                && Cluster.read(values).mayStayHere()) {
            byScaling = new CostScaling(network);
        } else {
            inPrices = new MinimumCostFlow(network, convex, power);
        }
    }

    private void warnOfPower(boolean linear, Consumer<String> warnings) {
        if (linear && values.text("power") != null) {
            warnings.accept("--power has no effect without --convex.");
        }
    }

    /** A run that began before format 3 of checkpoints had no cost scaling. */
    @Override
    public Supplier<Solved> solve(Session session, Options asked, Driver driver, Consumer<String> warnings) {
        if (network == null) {
            Solved solved = inPartitions(Objects.requireNonNull(placed), asked, driver, warnings);
            return () -> solved;
        }
        pose(asked, warnings);
        HeldProblem.Ending<Flow> ending;
        if (byScaling != null && byScaling.resolvesAllFlows() && session.mayStayHere() && checkpointFormat > 2) {
            session.stayHere();
            ending = new HeldProblem.Ending<>(Split.NONE, driver.minimise(byScaling.model(asked)));
        } else {
            ending = onSubdomains(session, asked, driver);
        }
        Flow flow = ending.result().solution();
        Solved solved = Solved.on(
                        ending.split(), ending.result(), byName(), () -> products(flow.flows(), flow.prices()))
                .withUnknowns(flow.prices().length);
        solved.facts().put("violation", flow.violation());
        return () -> solved;
    }

    private Map<String, @Nullable Object> byName() {
        Map<String, @Nullable Object> options = new LinkedHashMap<>();
        options.put("network", path);
        options.put("convex", convex);
        options.put("power", power);
        options.put("supplies", supplies);
        return options;
    }

    private Solved inPartitions(PlacedNetwork own, Options asked, Driver driver, Consumer<String> warnings) {
        PartitionedFlow problem = new PartitionedFlow(
                own.home(),
                asked,
                small -> cheapest(small).map(found -> found.solution().flows()),
                narrator);
        warnOfPower(problem.isLinear(), warnings);
        Result<PartitionedFlow.Answer> result = driver.minimise(problem.model());
        PartitionedFlow.Answer answer = result.solution();
        if (answer.fractional()) {
            warnings.accept(
                    "The flow is shared in fractions between routes of equal cost, because the driver has no room to choose among so many. "
                            + Memory.advice());
        }
        Split split = new Split(
                supplies == null ? ranges.get(0).nodes() : own.home().nodes(),
                own.partitions(),
                1,
                0,
                Split.NONE.kernels());
        Solved solved = Solved.on(
                split,
                result,
                byName(),
                () -> supplies == null
                        ? own.files(
                                answer.flows(), answer.prices(), ranges.get(0).nodes())
                        : own.tables(answer.flows(), answer.prices()));
        solved.facts().put("violation", answer.violation());
        return solved;
    }

    /** The whole flow of least cost, if there is one. */
    private static Optional<Result<Flow>> cheapest(Network linear) {
        Options plain = Options.read(new OptionValues(Map.of()), FlowCommand.TOLERANCE);
        return CostScaling.ofFeasible(linear)
                .map(scaling -> Driver.quietly(scaling.model(plain)))
                .filter(whole -> whole.status() == Status.CONVERGED);
    }

    /** Where linear costs tie, the prices share a flow out in fractions. Those are rounded at no extra cost. */
    private HeldProblem.Ending<Flow> onSubdomains(Session session, Options asked, Driver driver) {
        Network own = Objects.requireNonNull(network);
        MinimumCostFlow posed = inPrices != null ? inPrices : new MinimumCostFlow(own, convex, power);
        HeldProblem.Ending<double[]> ending = HeldProblem.of(posed.problem()).solve(session, asked, driver, true);
        Result<Flow> found = ending.result().with(posed.solution(ending.result().solution()));
        if (found.status() != Status.CONVERGED || !isLinear(own)) {
            return new HeldProblem.Ending<>(ending.split(), found);
        }

        return new HeldProblem.Ending<>(
                ending.split(),
                found.solution()
                        .wholeNeighbours(own)
                        .flatMap(FlowWorkload::cheapest)
                        .map(whole -> found.withObjective(whole.objective())
                                .with(new Flow(
                                        whole.solution().flows(),
                                        found.solution().prices(),
                                        whole.solution().violation())))
                        .orElse(found));
    }

    private Products products(double[] flows, double[] prices) {
        if (placed != null) {
            return placed.tables(
                    placed.workers().of(List.of(flows)), placed.workers().of(List.of(prices)));
        }
        Network own = Objects.requireNonNull(network);
        return new Products(
                List.of(
                        new Artifact("flow.csv", out -> own.writeFlows(flows, out)),
                        new Artifact("prices.csv", out -> Network.writePrices(prices, out))),
                Figure.largest(
                        BUSIEST,
                        BUSIEST_CAPTION,
                        flows,
                        arc -> own.ids().plain(own.tails()[arc]) + " → "
                                + own.ids().plain(own.heads()[arc])));
    }
}
