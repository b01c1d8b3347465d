package io.schwarz.internal.partitioners.spark;

import io.schwarz.internal.partitioners.subdomain.Placement;
import org.apache.spark.Partitioner;

/** Partitions an RDD of subdomains that is keyed by {@link Placement.Key}, as a placement says. */
public final class ColourPartitioner extends Partitioner {
    private static final long serialVersionUID = 1;

    private final Placement placement;

    public ColourPartitioner(Placement placement) {
        this.placement = placement;
    }

    @Override
    public int numPartitions() {
        return placement.count();
    }

    @Override
    public int getPartition(Object key) {
        return placement.partition((Placement.Key) key);
    }
}
