package io.schwarz.internal.solvers.schwarz.assembly;

import io.schwarz.internal.solvers.kernel.CompensatedSum;
import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.schwarz.engine.Engine;
import io.schwarz.internal.solvers.schwarz.engine.Exchange;
import io.schwarz.internal.solvers.schwarz.engine.SummingTask;
import io.schwarz.internal.solvers.schwarz.engine.Task;
import io.schwarz.internal.solvers.schwarz.newton.LineSearch;
import io.schwarz.internal.solvers.schwarz.problem.SmoothSubdomain;
import io.schwarz.internal.solvers.schwarz.problem.Terms;
import io.schwarz.internal.solvers.schwarz.space.Energy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The energy F, summed over the subdomains' shares. Each call is one pass. */
public final class SummedEnergy<V> implements Energy<V> {
    private static final Workspace.Slot<double[]> POINT = Workspace.doubles();
    private static final Workspace.Slot<double[]> DIRECTION = Workspace.doubles();

    private final Engine<SmoothSubdomain, V> engine;

    public SummedEnergy(Engine<SmoothSubdomain, V> engine) {
        this.engine = engine;
    }

    public boolean isQuadratic() {
        return engine.splitting().problem().isQuadratic();
    }

    @Override
    public double at(V u) {
        return engine.run(new Value(), List.of(u)).tally().value();
    }

    @Override
    public double[] changes(V u, V d, double... steps) {
        return engine.run(new Changes(0, new int[steps.length], steps), List.of(u, d))
                .tally();
    }

    /** The gradient of F, at the fixed entries too. */
    public V gradient(V u) {
        return engine.run(GradientTask.EXACT, List.of(u)).vectors().get(0);
    }

    /** Every pass serves all the searches that are still going. */
    @Override
    public void search(V u, List<V> directions, List<LineSearch> searches) {
        List<V> inputs = new ArrayList<>(List.of(u));
        inputs.addAll(directions);
        while (!searches.stream().allMatch(LineSearch::isDone)) {
            int[] going = IntStream.range(0, searches.size())
                    .filter(k -> !searches.get(k).isDone())
                    .toArray();
            double[] steps = Arrays.stream(going)
                    .mapToDouble(k -> searches.get(k).trial())
                    .toArray();
            double[] values = engine.run(new Changes(0, going, steps), inputs).tally();
            for (int i = 0; i < going.length; i++) {
                searches.get(going[i]).tell(values[i]);
            }
        }
    }

    /** One share of F(u + t d) - F(u), where u and d are the inputs with these numbers. */
    public static double shareChange(SmoothSubdomain subdomain, Exchange exchange, int u, int d, double t) {
        Terms share = subdomain.problem().share();
        return share.change(
                exchange.read(u, share.entries(), POINT),
                exchange.read(d, share.entries(), DIRECTION),
                t,
                exchange.workspace());
    }

    private record Value() implements Task<SmoothSubdomain, CompensatedSum> {

        @Override
        public CompensatedSum emptyTally() {
            return new CompensatedSum();
        }

        @Override
        public void run(SmoothSubdomain subdomain, Exchange exchange, CompensatedSum sum) {
            Terms share = subdomain.problem().share();
            share.addValue(exchange.read(0, share.entries(), POINT), sum);
        }

        @Override
        public void merge(CompensatedSum sum, CompensatedSum later) {
            sum.add(later.value());
        }
    }

    /**
     * Sums the change of F for each trial i, which goes {@code steps[i]} along the direction {@code directions[i]}. The
     * directions are the inputs after the input {@code point}.
     */
    public record Changes(int point, int[] directions, double[] steps) implements SummingTask<SmoothSubdomain> {
        @Override
        public int outputs() {
            return 0;
        }

        @Override
        public double[] emptyTally() {
            return new double[steps.length];
        }

        @Override
        public void run(SmoothSubdomain subdomain, Exchange exchange, double[] sums) {
            for (int i = 0; i < steps.length; i++) {
                sums[i] += shareChange(subdomain, exchange, point, point + 1 + directions[i], steps[i]);
            }
        }
    }
}
