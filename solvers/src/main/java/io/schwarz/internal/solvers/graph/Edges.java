package io.schwarz.internal.solvers.graph;

import io.schwarz.internal.datasets.collect.DoubleList;
import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.collect.LongList;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Entries of a symmetric matrix on their way to a partition. An entry is sent once to each partition that owns one of its ends. A loop is
 * an entry on the diagonal, and also declares a node that has no edges.
 *
 * @param ends two keys for each entry
 * @param owners the partition of each end, or an empty array if there is only one partition
 */
public record Edges(long[] ends, int[] owners, double[] values) implements Serializable {
    /** Sorts entries by the partitions that they are for. */
    public static final class Outbox {
        private final LongList[] ends;
        private final IntList[] owners;
        private final DoubleList[] values;

        public Outbox(int partitions) {
            ends = Stream.generate(LongList::new).limit(partitions).toArray(LongList[]::new);
            owners = Stream.generate(IntList::new).limit(partitions).toArray(IntList[]::new);
            values = Stream.generate(DoubleList::new).limit(partitions).toArray(DoubleList[]::new);
        }

        /** Adds an entry whose ends are at their {@link Keys#home homes}. */
        public void add(long a, long b, double value) {
            add(a, Keys.home(a, ends.length), b, Keys.home(b, ends.length), value);
        }

        void add(long a, int ownerOfA, long b, int ownerOfB, double value) {
            for (int to = ownerOfA; ; to = ownerOfB) {
                ends[to].add(a);
                ends[to].add(b);
                owners[to].add(ownerOfA);
                owners[to].add(ownerOfB);
                values[to].add(value);
                if (to == ownerOfB) {
                    return;
                }
            }
        }

        public Map<Integer, Edges> messages() {
            Map<Integer, Edges> messages = new HashMap<>();
            for (int to = 0; to < ends.length; to++) {
                if (values[to].size() > 0) {
                    messages.put(to, new Edges(ends[to].toArray(), owners[to].toArray(), values[to].toArray()));
                }
            }
            return messages;
        }
    }
}
