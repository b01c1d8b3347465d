package io.schwarz.internal.job.run;

import io.schwarz.internal.datasets.io.Memory;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.solvers.schwarz.model.Options;

/** Whether a graph fits the driver, and how many partitions it gets if it does not. */
public final class GraphSizing {

    /** The driver holds a graph easily if it takes at most this share of the heap. */
    private static final double EASILY = 0.6;

    /** Partitions cost the square of their number in each shuffle. */
    private static final int MOST = 4096;

    private static final long PARTITION_EDGES = 4_000_000;

    private GraphSizing() {}

    public static boolean fitsDriver(double bytes) {
        return Memory.holds(bytes / EASILY);
    }

    /** Whether the options leave the method open, and ask for no subdomains but partitions. */
    public static boolean allows(Options asked) {
        return asked.leavesMethodOpen()
                && asked.layout().overlap() == null
                && asked.layout().kind() == null;
    }

    /** As many as were asked for, or else enough on the executors for a graph that needs so many bytes. */
    public static int partitions(long edges, double bytes, Options asked, Session session) {
        if (!asked.layout().counts().isEmpty()) {
            if (asked.layout().total() > Math.min(MOST, 2.0 * edges)) {
                throw OptionValues.invalid(
                        "subdomains",
                        "at most " + Math.min(MOST, 2 * edges) + " for this graph",
                        asked.layout().toString());
            }
            return (int) asked.layout().total();
        }
        double needed = Math.max((double) edges / PARTITION_EDGES, 4 * bytes / session.bytesPerTask());
        return (int) Math.min(MOST, session.cores() * Math.ceil(needed / session.cores()));
    }
}
