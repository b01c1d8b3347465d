package io.schwarz.internal.partitioners.spark;

import io.schwarz.internal.partitioners.subdomain.Placement;
import java.util.List;
import org.apache.spark.Partitioner;

/** Spreads the subdomains of every colour over all partitions. */
public final class ColourPartitioner extends Partitioner {
    private static final long serialVersionUID = 1;

    private final Placement placement;

    public ColourPartitioner(Placement placement) {
        this.placement = placement;
    }

    /** The keys that belong in a partition, with which it can be made in place. */
    public List<Placement.Key> keys(int partition) {
        return placement.keys(partition);
    }

    @Override
    public int numPartitions() {
        return placement.taskCount();
    }

    @Override
    public int getPartition(Object key) {
        return placement.task((Placement.Key) key);
    }
}
