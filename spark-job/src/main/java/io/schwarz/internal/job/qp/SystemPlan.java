package io.schwarz.internal.job.qp;

import io.schwarz.internal.datasets.io.Memory;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.job.run.Session;
import io.schwarz.internal.job.table.IdTable;
import io.schwarz.internal.solvers.schwarz.model.Options;

/**
 * Where a system from tables is solved.
 *
 * @param partitions how many its graph is cut into
 * @param onGraph whether it is a linear system whose options leave the method open, so that a {@link GraphSystem} can solve it
 */
record SystemPlan(boolean onDriver, int partitions, boolean onGraph) {
    /** The heap that an entry needs at the peak of the set-up, and that it needs further for each right side. */
    private static final double ENTRY_BYTES = 250;

    private static final double COLUMN_BYTES = 50;

    /** The driver holds a system easily if it takes at most this share of the heap. */
    private static final double EASILY = 0.6;

    /** Partitions do a few times the work and pay for some hundred stages, so they are faster only on many cores and a large graph. */
    private static final int MANY_CORES = 16;

    private static final long MANY_ENTRIES = 10_000_000;

    /** Partitions cost the square of their number in each shuffle. */
    private static final int MOST = 4096;

    private static final long PARTITION_ENTRIES = 4_000_000;

    static double bytes(long entries, int columns) {
        return entries * (ENTRY_BYTES + COLUMN_BYTES * columns);
    }

    static boolean fitsDriver(long entries, int columns) {
        return Memory.holds(bytes(entries, columns) / EASILY);
    }

    static boolean suitsGraph(QpOptions options, Options asked) {
        return options.isLinear()
                && asked.leavesMethodOpen()
                && asked.layout().overlap() == null
                && asked.layout().kind() == null;
    }

    static SystemPlan of(IdTable entries, int columns, QpOptions options, Options asked, Session session) {
        double bytes = bytes(entries.rows(), columns);
        if (!suitsGraph(options, asked)) {
            Memory.require(
                    entries.name()
                            + ", with bounds, an L1 term or a method's options, is set up on the driver. There it",
                    bytes);
            return new SystemPlan(true, 1, false);
        }
        boolean slower = session.cores() >= MANY_CORES && entries.rows() >= MANY_ENTRIES;
        boolean onDriver =
                session.mayStayHere() && (!session.isAutomatic() || (fitsDriver(entries.rows(), columns) && !slower));
        if (onDriver) {
            Memory.require(entries.name() + ", on the engine threads,", bytes);
        }
        if (!asked.layout().counts().isEmpty()) {
            double count = asked.layout().total();
            if (count > Math.min(MOST, 2.0 * entries.rows())) {
                throw OptionValues.invalid(
                        "subdomains",
                        "at most " + Math.min(MOST, 2 * entries.rows()) + " for this graph",
                        asked.layout().toString());
            }
            return new SystemPlan(onDriver, (int) count, true);
        }
        if (onDriver) {
            return new SystemPlan(true, 1, true);
        }
        double needed = Math.max((double) entries.rows() / PARTITION_ENTRIES, 4 * bytes / session.bytesPerTask());
        return new SystemPlan(false, (int) Math.min(MOST, session.cores() * Math.ceil(needed / session.cores())), true);
    }
}
