package io.schwarz.internal.job.flow;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.network.Network;
import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.job.files.Inputs;
import io.schwarz.internal.job.report.Figure;
import io.schwarz.internal.job.run.HeldProblem;
import io.schwarz.internal.job.run.Session;
import io.schwarz.internal.job.run.Workload;
import io.schwarz.internal.job.table.IdTable;
import io.schwarz.internal.solvers.models.flow.CostScaling;
import io.schwarz.internal.solvers.models.flow.Flow;
import io.schwarz.internal.solvers.models.flow.MinimumCostFlow;
import io.schwarz.internal.solvers.schwarz.driver.Driver;
import io.schwarz.internal.solvers.schwarz.model.Options;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.model.Status;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The workload of {@code flow}: minimum-cost flow on a DIMACS network, or on tables of arcs and supplies. */
final class FlowWorkload implements Workload {
    private final OptionValues values;
    private final String path;
    private final @Nullable String supplies;
    private final double convex;
    private final double power;
    private @Nullable Network network;
    private @Nullable NetworkTables tables;
    private @Nullable MinimumCostFlow inPrices;
    private @Nullable CostScaling byScaling;
    private int checkpointFormat = Integer.MAX_VALUE;

    /** Reads its options from the values, and the network if it is a DIMACS file. */
    FlowWorkload(OptionValues values, Inputs inputs, Consumer<String> warnings) {
        this.values = values;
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
            network = inputs.once(List.of("network", path), () -> Network.read(inputs.location(path)));
            if (supplies != null) {
                throw new InputException(
                        path + " is a DIMACS file, which has its own supplies. Leave option `supplies` out.");
            }
        } else if (supplies == null) {
            throw new InputException(path
                    + " is a table of arcs, so it needs option `supplies`: a table with the columns id and supply.");
        }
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
        return supplies != null;
    }

    @Override
    public boolean isSmall() {
        return supplies == null && Objects.requireNonNull(network).arcs() <= 50_000;
    }

    @Override
    public void load(Session session, Consumer<String> warnings) {
        if (network == null) {
            tables = NetworkTables.read(session, values, warnings);
            network = tables.network();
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
        if (values.text("power") != null && isLinear(network)) {
            warnings.accept("--power has no effect without --convex.");
        }
        if (isLinear(network) && HeldProblem.isOpen(asked)) {
            byScaling = new CostScaling(network);
        } else {
            inPrices = new MinimumCostFlow(network, convex, power);
        }
    }

    /** A run that began before format 3 of checkpoints had no cost scaling. */
    @Override
    public Supplier<Solved> solve(Session session, Options asked, Driver driver, Consumer<String> warnings) {
        pose(asked, warnings);
        HeldProblem.Ending<Flow> ending;
        if (byScaling != null && byScaling.resolvesAllFlows() && session.mayStayHere() && checkpointFormat > 2) {
            session.stayHere();
            ending = new HeldProblem.Ending<>(Split.NONE, driver.minimise(byScaling.model(asked)));
        } else {
            ending = onSubdomains(session, asked, driver);
        }
        Flow flow = ending.result().solution();
        Map<String, @Nullable Object> options = new LinkedHashMap<>();
        options.put("network", path);
        options.put("convex", convex);
        options.put("power", power);
        options.put("supplies", supplies);
        Solved solved = Solved.on(ending.split(), ending.result(), options, () -> products(flow.flows(), flow.prices()))
                .withUnknowns(flow.prices().length);
        solved.facts().put("violation", flow.violation());
        return () -> solved;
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
        Options plain = Options.read(new OptionValues(Map.of()), asked.tolerance());
        return new HeldProblem.Ending<>(
                ending.split(),
                found.solution()
                        .wholeNeighbours(own)
                        .map(near -> Driver.quietly(new CostScaling(near).model(plain)))
                        .filter(whole -> whole.status() == Status.CONVERGED)
                        .map(whole -> found.withObjective(whole.objective())
                                .with(new Flow(
                                        whole.solution().flows(),
                                        found.solution().prices(),
                                        whole.solution().violation())))
                        .orElse(found));
    }

    private Products products(double[] flows, double[] prices) {
        Network own = Objects.requireNonNull(network);
        return new Products(
                tables != null
                        ? tables.results(flows, prices)
                        : List.of(
                                new Artifact("flow.csv", out -> own.writeFlows(flows, out)),
                                new Artifact("prices.csv", out -> own.writePrices(prices, out))),
                Figure.largest(
                        "Busiest arcs",
                        "The flow from tail to head.",
                        flows,
                        arc -> own.ids().plain(own.tails()[arc]) + " → "
                                + own.ids().plain(own.heads()[arc])));
    }
}
