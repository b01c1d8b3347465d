package io.schwarz.internal.job.flow;

import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.network.Network;
import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.job.files.Inputs;
import io.schwarz.internal.job.run.GraphWorkload;
import io.schwarz.internal.solvers.models.flow.MinimumCostFlow;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.problem.SmoothProblem;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The workload of {@code flow}: minimum-cost flow on a DIMACS network. */
public final class FlowWorkload extends GraphWorkload<double[]> {
    private final String path;
    private final Network network;
    private final double convex;
    private final double power;
    private @Nullable MinimumCostFlow flow;

    /** Reads its options from the values, and the network. */
    public FlowWorkload(OptionValues values, Inputs inputs, Consumer<String> warnings) {
        convex = Objects.requireNonNullElse(values.number("convex"), 0.0);
        power = Objects.requireNonNullElse(values.number("power"), 2.0);
        if (!(convex >= 0 && Double.isFinite(convex))) {
            throw OptionValues.invalid("convex", "at least 0", Numbers.brief(convex));
        }
        if (!(power > 1 && power <= 20)) {
            throw OptionValues.invalid("power", "above 1 and at most 20", Numbers.brief(power));
        }
        path = Objects.requireNonNull(values.text("network"));
        network = inputs.once(List.of("network", path), () -> Network.read(inputs.location(path)));
        if (values.text("power") != null
                && convex == 0
                && Arrays.stream(network.convex()).noneMatch(own -> own > 0)) {
            warnings.accept("--power has no effect without --convex.");
        }
        options.put("network", path);
        options.put("convex", convex);
        options.put("power", power);
    }

    @Override
    public List<String> results() {
        return List.of("flow.csv", "prices.csv");
    }

    @Override
    public List<String> files() {
        return List.of(path);
    }

    @Override
    public boolean isSmall() {
        return network.arcs() <= 50_000;
    }

    @Override
    protected void check() {
        flow = new MinimumCostFlow(network, convex, power);
    }

    @Override
    protected SmoothProblem problem() {
        return Objects.requireNonNull(flow).problem();
    }

    @Override
    protected Solved finish(Split split, Result<double[]> result) {
        MinimumCostFlow problem = Objects.requireNonNull(flow);
        double[] flows = problem.flows(result.solution());
        Solved solved = Solved.on(
                split,
                result,
                options,
                () -> new Products(
                        List.of(
                                new Artifact("flow.csv", out -> network.writeFlows(flows, out)),
                                new Artifact(
                                        "prices.csv",
                                        out -> network.writePrices(problem.prices(result.solution()), out))),
                        largest(
                                "Busiest arcs",
                                "The flow from tail to head.",
                                flows,
                                arc -> (network.tails()[arc] + 1) + " → " + (network.heads()[arc] + 1))));
        solved.facts().put("violation", problem.violation(flows));
        return solved;
    }

    @Override
    protected Result<double[]> conclude(Result<double[]> end) {
        return end;
    }
}
