package io.schwarz.internal.solvers.models.regression;

import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.collect.Numbering;
import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowPartition;
import io.schwarz.internal.solvers.runtime.Parts;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Draws a lot for every row: its fold, or whether it is set aside. Rows are ranked within their class by a hash of
 * their values and the seed, so the draw is stratified, and depends on neither the partitions nor the rows' order.
 */
public final class Lots {
    /** The lot of a row that is never held out: it has no weight, or is the only one of its class. */
    static final int NONE = -1;

    /** About so many rows are ranked by one task. */
    private static final int BUCKET = 1 << 20;

    /** The lot of the row with this rank among so many of its class, after so many of the classes before. */
    private interface Rule extends Serializable {
        int lot(int rank, int among, int before);
    }

    private record Tickets(int partition, int[] places, long[] hashes, int[] labels) implements Serializable {}

    private record Drawn(int[] places, int[] lots) implements Serializable {}

    private Lots() {}

    static Parts<int[]> folds(RowEngine engine, long rows, int count, int seed) {
        return draw(engine, rows, mix(seed), (rank, among, before) -> (before + rank) % count);
    }

    /** Takes a share of the engine's rows out of it, and returns an engine on those. */
    public static RowEngine holdOut(RowEngine engine, long rows, double share, int seed) {
        Parts<int[]> lots = draw(
                engine,
                rows,
                ~mix(seed),
                (rank, among, before) ->
                        rank < Math.min(among - 1, Math.round(share * (before + among)) - Math.round(share * before))
                                ? 1
                                : 0);
        RowEngine held = engine.view(lots, (part, own) -> part.filter(row -> own[row] == 1))
                .cached();
        engine.change(lots, (part, own) -> part.filter(row -> own[row] != 1));
        return held;
    }

    private static Parts<int[]> draw(RowEngine engine, long rows, long seed, Rule rule) {
        int buckets = (int) (1 + rows / BUCKET);
        Parts<ArrayList<Drawn>> drawn = engine.rows()
                .<Tickets>exchange(buckets, (partition, own) -> tickets(partition, own, seed, buckets))
                .exchange(engine.partitions(), (bucket, tickets) -> rank(tickets, bucket, rule));
        return engine.cache(
                engine.rows().<ArrayList<Drawn>, int[]>zip(List.of(drawn), (partition, own, others) -> {
                    int[] lots = new int[own.rows()];
                    Arrays.fill(lots, NONE);
                    others.get(0)
                            .forEach(some -> IntStream.range(0, some.places.length)
                                    .forEach(k -> lots[some.places[k]] = some.lots[k]));
                    return lots;
                }),
                "lots");
    }

    private static Map<Integer, Tickets> tickets(int partition, RowPartition rows, long seed, int buckets) {
        long[] hashes = new long[rows.rows()];
        int[] labels = new int[hashes.length];
        IntList[] places = Stream.generate(IntList::new).limit(buckets).toArray(IntList[]::new);
        int place = 0;
        for (RowBlock block : rows.blocks()) {
            for (int row = 0; row < block.rows(); row++, place++) {
                labels[place] = block.labels()[row];
                hashes[place] = mix(hash(block, row, rows.features()) + seed);
                if (block.weights()[row] > 0) {
                    places[Math.floorMod(hashes[place], buckets)].add(place);
                }
            }
        }
        return IntStream.range(0, buckets).boxed().collect(Collectors.toMap(bucket -> bucket, bucket -> {
            int[] some = places[bucket].toArray();
            return new Tickets(
                    partition,
                    some,
                    Arrays.stream(some).mapToLong(k -> hashes[k]).toArray(),
                    Arrays.stream(some).map(k -> labels[k]).toArray());
        }));
    }

    /** Of floats, since the last digits of a mean that fills a gap depend on the order of its sum. */
    private static long hash(RowBlock block, int row, int[] features) {
        long sum = mix(~((long) block.labels()[row] << 32 | Float.floatToIntBits((float) block.weights()[row])));
        for (int e = block.start()[row]; e < block.start()[row + 1]; e++) {
            double value = block.values()[e];
            sum += value == 0
                    ? 0
                    : mix((long) features[block.column(row, e)] << 32
                            ^ Float.floatToIntBits((float) value) & 0xffffffffL);
        }
        return sum;
    }

    /** The finaliser of SplitMix64. */
    private static long mix(long key) {
        long z = key + 0x9E3779B97F4A7C15L;
        z = (z ^ z >>> 30) * 0xBF58476D1CE4E5B9L;
        z = (z ^ z >>> 27) * 0x94D049BB133111EBL;
        return z ^ z >>> 31;
    }

    /** Equal rows are told apart by their count so far. Which of them is which makes no difference. */
    private static Map<Integer, Drawn> rank(List<Tickets> all, int bucket, Rule rule) {
        long[] keys =
                all.stream().flatMapToLong(some -> Arrays.stream(some.hashes)).toArray();
        int[] labels =
                all.stream().flatMapToInt(some -> Arrays.stream(some.labels)).toArray();
        Numbering distinct = new Numbering();
        Numbering rows = new Numbering();
        int[] copies = new int[keys.length];
        int[] sizes = new int[Arrays.stream(labels).max().orElse(0) + 1];
        for (int k = 0; k < keys.length; k++) {
            keys[k] = mix(keys[k] + copies[distinct.add(keys[k])]++);
            while (rows.add(keys[k]) < k) {
                keys[k]++;
            }
            sizes[labels[k]]++;
        }
        Arrays.sort(keys);
        int[] ends = sizes.clone();
        Arrays.parallelPrefix(ends, Integer::sum);
        int[] ranks = new int[sizes.length];
        int[] lots = new int[keys.length];
        for (long key : keys) {
            int row = rows.find(key);
            int c = labels[row];
            lots[row] = sizes[c] == 1 ? NONE : rule.lot(ranks[c]++, sizes[c], bucket + ends[c] - sizes[c]);
        }
        Map<Integer, Drawn> drawn = new HashMap<>();
        int first = 0;
        for (Tickets some : all) {
            drawn.put(
                    some.partition,
                    new Drawn(some.places, Arrays.copyOfRange(lots, first, first + some.places.length)));
            first += some.places.length;
        }
        return drawn;
    }
}
