package io.schwarz.internal.job.qp;

import io.schwarz.internal.datasets.io.Memory;
import io.schwarz.internal.job.run.GraphSizing;
import io.schwarz.internal.job.run.Session;
import io.schwarz.internal.job.table.IdTable;
import io.schwarz.internal.solvers.schwarz.model.Options;

/**
 * Where a system from tables is solved.
 *
 * @param partitions how many its graph is cut into
 * @param onGraph whether it is solved on its graph, and not as a program on the driver
 */
record SystemPlan(boolean onDriver, int partitions, boolean onGraph) {
    /** The heap that an entry needs at the peak of the set-up, and that it needs further for each right side. */
    private static final double ENTRY_BYTES = 250;

    private static final double COLUMN_BYTES = 50;

    /** An interior-point method needs this many times as much. */
    private static final double BOUNDED = 2;

    /** Partitions do a few times the work and pay for some hundred stages, so they are faster only on many cores and a large graph. */
    private static final int MANY_CORES = 16;

    private static final long MANY_ENTRIES = 10_000_000;

    static boolean suitsGraph(QpOptions options, Options asked) {
        return options.numbered().isEmpty() && GraphSizing.allows(asked);
    }

    static SystemPlan of(IdTable entries, int columns, QpOptions options, Options asked, Session session) {
        double bytes = entries.rows() * (ENTRY_BYTES + COLUMN_BYTES * columns);
        boolean fits = GraphSizing.fitsDriver(bytes);
        if (options.hasBounds()
                && suitsGraph(options, asked)
                && session.threads() == null
                && (session.isResident() || !fits)) {
            return new SystemPlan(false, GraphSizing.partitions(entries.rows(), BOUNDED * bytes, asked, session), true);
        }
        if (options.hasBounds() || !suitsGraph(options, asked)) {
            Memory.require(entries.name() + ", with these options, is set up on the driver. There it", bytes);
            return new SystemPlan(true, 1, false);
        }
        boolean slower = session.cores() >= MANY_CORES && entries.rows() >= MANY_ENTRIES;
        boolean onDriver = session.mayStayHere() && (!session.isAutomatic() || (fits && !slower));
        if (onDriver) {
            Memory.require(entries.name() + ", on the engine threads,", bytes);
        }
        boolean whole = onDriver && asked.layout().counts().isEmpty();
        return new SystemPlan(
                onDriver, whole ? 1 : GraphSizing.partitions(entries.rows(), bytes, asked, session), true);
    }
}
