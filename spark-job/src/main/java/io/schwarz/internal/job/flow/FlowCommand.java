package io.schwarz.internal.job.flow;

import io.schwarz.internal.job.command.SolvingCommand;
import io.schwarz.internal.job.command.Specs;
import io.schwarz.internal.job.command.TableOptions;
import io.schwarz.internal.job.run.Job;

/** {@code schwarz flow}. */
public final class FlowCommand implements SolvingCommand {

    static final double TOLERANCE = 1e-8;

    @Override
    public Specs specs() {
        return TableOptions.declareIds(new Specs(
                        "flow",
                        "Find a flow of least cost, linear or convex, in a network.",
                        "flow datasets/samples/town.min",
                        "flow datasets/samples/town.min --convex 0.5 --power 3")
                .explain(
                        "It minimises the sum of cost x + Q |x|^P / P over the arcs, within their bounds, so that every node's supply is met.")
                .argument(
                        "NETWORK",
                        "A DIMACS 'min' file. A seventh field on an arc's line is its own Q. Or a table of tail, head, cost, and perhaps capacity, lower and convex.")
                .option("supplies", "TABLE", "The supplies of a table of arcs, as id and supply. A demand is negative.")
                .option("convex", "Q", "The factor of the convex cost. Default: 0.")
                .option("power", "P", "Its power, above 1. Default: 2."));
    }

    @Override
    public String tolerance() {
        return "1e-8";
    }

    @Override
    public Job.Reader reader() {
        return FlowWorkload::new;
    }
}
