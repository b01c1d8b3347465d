package io.schwarz.internal.partitioners.subdomain;

import io.schwarz.internal.datasets.collect.Buckets;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Says which partition holds each subdomain. No partition is empty. */
public final class Placement implements Serializable {
    private static final long serialVersionUID = 1;

    /**
     * The key of the subdomains that have one colour in one partition: that colour, and the lowest of their numbers. It
     * is not a record, because Kryo cannot write records.
     */
    public static final class Key implements Serializable {
        private static final long serialVersionUID = 1;

        private final int colour;
        private final int first;

        public Key(int colour, int first) {
            this.colour = colour;
            this.first = first;
        }

        public int colour() {
            return colour;
        }

        public int first() {
            return first;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Key key && colour == key.colour && first == key.first;
        }

        @Override
        public int hashCode() {
            return 31 * first + colour;
        }

        @Override
        public String toString() {
            return "colour " + colour + " from subdomain " + first;
        }
    }

    private final int[] partitions;
    private final int count;

    private Placement(int[] partitions, int count) {
        this.partitions = partitions;
        this.count = count;
    }

    /**
     * Cuts each colour into equal runs of consecutive subdomains, one for each of at most so many partitions. A sweep
     * over one colour then keeps all partitions busy, and a partition's subdomains lie together.
     */
    public static Placement byColour(int[] colours, int mostPartitions) {
        int count = Math.min(mostPartitions, colours.length);
        int[] partitions = new int[colours.length];
        Buckets byColour =
                Buckets.invert(colours, 1, Arrays.stream(colours).max().orElseThrow() + 1);
        for (int colour = 0; colour < byColour.count(); colour++) {
            int[] members = byColour.get(colour);
            for (int i = 0; i < members.length; i++) {
                partitions[members[i]] = members.length < count
                        ? (byColour.start()[colour] + i) % count
                        : (int) ((long) i * count / members.length);
            }
        }
        return new Placement(partitions, count);
    }

    /** Gives partition p the subdomains from {@code firsts[p]} up to {@code firsts[p + 1]}, whatever their colours. */
    public static Placement consecutive(int[] firsts) {
        int count = firsts.length - 1;
        int[] partitions = new int[firsts[count]];
        for (int partition = 0; partition < count; partition++) {
            Arrays.fill(partitions, firsts[partition], firsts[partition + 1], partition);
        }
        return new Placement(partitions, count);
    }

    /** The number of partitions. */
    public int count() {
        return count;
    }

    public int partition(Key key) {
        return partitions[key.first];
    }

    /** The numbers of a partition's subdomains, which rise. */
    public IntStream subdomains(int partition) {
        return IntStream.range(0, partitions.length).filter(number -> partitions[number] == partition);
    }
}
