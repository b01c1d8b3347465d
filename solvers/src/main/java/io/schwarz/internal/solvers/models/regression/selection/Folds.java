package io.schwarz.internal.solvers.models.regression.selection;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.collect.Numbering;
import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowPartition;
import io.schwarz.internal.datasets.rows.SparseRow;
import io.schwarz.internal.solvers.models.regression.rows.RowEngine;
import io.schwarz.internal.solvers.models.regression.rows.TrainingRows;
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
 * Gives every row its fold, or says whether it is set aside. Rows are ranked within their class by a hash of their values and
 * the seed, so the draw is stratified, and depends on neither the partitions nor the rows' order. A response that is a
 * quantity counts as one class. {@link Copies} of a row are ranked as one.
 */
public final class Folds {
    /** The fold of a row that is never held out: it has no weight, or is the only one of its class. */
    private static final int NONE = -1;

    /** About so many rows are ranked by one task, in a bucket that their hash chooses. */
    private static final int BUCKET = 1 << 20;

    /** A class with fewer rows than this for each bucket is kept together, or its rows could each seem to be the only one. */
    private static final int RARE = 64;

    /** The fold of the row with this rank among so many of its class, after so many of the classes before. */
    private interface Rule extends Serializable {
        int fold(int rank, int among, int before);
    }

    /** Some rows of a partition, by their numbers there. */
    private record Hashed(int partition, int[] rows, long[] hashes, int[] classes) implements Serializable {}

    private record Assigned(int[] rows, int[] folds) implements Serializable {}

    private Folds() {}

    /** For each partition, the fold of each row. */
    public static Parts<int[]> assign(TrainingRows rows, int count, int seed) {
        if (count > rows.moments().rows()) {
            throw tooFewRows(rows, count);
        }
        return assign(rows, mix(seed), count, (rank, among, before) -> (before + rank) % count);
    }

    static InputException tooFewRows(TrainingRows rows, int count) {
        return new InputException("There are too few rows for " + count + " folds: "
                + rows.moments().rows()
                + (rows.family().classes() > 0 ? ", and a class with one row is never held out" : "")
                + ". Ask for fewer folds.");
    }

    /** Takes a share of the rows out of their engine, and returns an engine on those. */
    public static RowEngine holdOut(TrainingRows rows, double share, int seed) {
        Parts<int[]> held = assign(
                rows,
                ~mix(seed),
                2,
                (rank, among, before) ->
                        rank < Math.min(among - 1, Math.round(share * (before + among)) - Math.round(share * before))
                                ? 1
                                : 0);
        RowEngine aside = rows.engine()
                .view(held, (part, own) -> part.filter(row -> own[row] == 1))
                .cached();
        rows.engine().change(held, (part, own) -> part.filter(row -> own[row] != 1));
        return aside;
    }

    private static Parts<int[]> assign(TrainingRows rows, long seed, int count, Rule rule) {
        RowEngine engine = rows.engine();
        boolean[] copied = Copies.byClass(rows, count);
        int buckets = (int) (1 + rows.moments().rows() / BUCKET);
        double[] classRows = rows.moments().classRows();
        Parts<ArrayList<Assigned>> assigned = engine.rows()
                .<Hashed>exchange(buckets, (partition, own) -> hashed(partition, own, seed, buckets, classRows, copied))
                .exchange(engine.partitions(), (bucket, all) -> rank(all, bucket, copied, rule));
        return engine.cache(
                engine.rows().<ArrayList<Assigned>, int[]>zip(List.of(assigned), (partition, own, others) -> {
                    int[] folds = new int[own.rows()];
                    Arrays.fill(folds, NONE);
                    for (Assigned some : others.get(0)) {
                        for (int k = 0; k < some.rows.length; k++) {
                            folds[some.rows[k]] = some.folds[k];
                        }
                    }
                    return folds;
                }),
                "folds");
    }

    private static Map<Integer, Hashed> hashed(
            int partition, RowPartition rows, long seed, int buckets, double[] classRows, boolean[] copied) {
        long[] hashes = new long[rows.rows()];
        int[] classes = new int[hashes.length];
        IntList[] members = Stream.generate(IntList::new).limit(buckets).toArray(IntList[]::new);
        SparseRow entries = new SparseRow();
        int place = 0;
        for (RowBlock block : rows.blocks()) {
            for (int row = 0; row < block.rows(); row++, place++) {
                if (block.weights()[row] > 0) {
                    entries.read(block, row);
                    classes[place] = classRows.length == 0 ? 0 : (int) block.responses()[row];
                    long outcome =
                            hashOfOutcome(block.responses()[row], copied[classes[place]] ? 1 : block.weights()[row]);
                    hashes[place] = mix(hash(block, row, entries, rows.features()) + outcome + seed);
                    boolean rare = classRows.length > 0 && classRows[classes[place]] < (double) RARE * buckets;
                    members[Math.floorMod(rare ? classes[place] : hashes[place], buckets)].add(place);
                }
            }
        }
        return IntStream.range(0, buckets).boxed().collect(Collectors.toMap(bucket -> bucket, bucket -> {
            int[] some = members[bucket].toArray();
            return new Hashed(
                    partition,
                    some,
                    Arrays.stream(some).mapToLong(k -> hashes[k]).toArray(),
                    Arrays.stream(some).map(k -> classes[k]).toArray());
        }));
    }

    private static long hashOfOutcome(double response, double weight) {
        long label = response == (int) response ? (int) response : Float.floatToIntBits((float) response);
        return mix(~(label << 32 | Float.floatToIntBits((float) weight)));
    }

    /** Of a row's features and offset, as floats: the last digits of a mean that fills a gap depend on the order of its sum. */
    static long hash(RowBlock block, int row, SparseRow entries, int[] features) {
        long sum = Float.floatToIntBits((float) block.offset(row));
        for (int e = 0; e < entries.length; e++) {
            sum += mix((long) features[entries.columns[e]] << 32
                    ^ Float.floatToIntBits((float) entries.values[e]) & 0xffffffffL);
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

    /** Ranks one bucket. Equal rows that are no copies are told apart by their count so far; which is which makes no difference. */
    private static Map<Integer, Assigned> rank(List<Hashed> all, int bucket, boolean[] copied, Rule rule) {
        long[] keys =
                all.stream().flatMapToLong(some -> Arrays.stream(some.hashes)).toArray();
        int[] classes =
                all.stream().flatMapToInt(some -> Arrays.stream(some.classes)).toArray();
        Numbering distinct = new Numbering();
        Numbering units = new Numbering();
        int[] seen = new int[keys.length];
        int[] unitOfRow = new int[keys.length];
        int[] classOfUnit = new int[keys.length];
        int[] sizes = new int[copied.length];
        for (int k = 0; k < keys.length; k++) {
            int known = units.size();
            unitOfRow[k] = units.add(mix(keys[k] + (copied[classes[k]] ? 0 : seen[distinct.add(keys[k])]++)));
            if (unitOfRow[k] == known) {
                classOfUnit[known] = classes[k];
                sizes[classes[k]]++;
            }
        }
        int[] ends = sizes.clone();
        Arrays.parallelPrefix(ends, Integer::sum);
        int[] ranks = new int[sizes.length];
        int[] foldOfUnit = new int[units.size()];
        for (long key :
                IntStream.range(0, units.size()).mapToLong(units::key).sorted().toArray()) {
            int unit = units.find(key);
            int c = classOfUnit[unit];
            foldOfUnit[unit] = sizes[c] == 1 ? NONE : rule.fold(ranks[c]++, sizes[c], bucket + ends[c] - sizes[c]);
        }
        int[] folds = Arrays.stream(unitOfRow).map(unit -> foldOfUnit[unit]).toArray();
        Map<Integer, Assigned> assigned = new HashMap<>();
        int first = 0;
        for (Hashed some : all) {
            assigned.put(
                    some.partition,
                    new Assigned(some.rows, Arrays.copyOfRange(folds, first, first + some.rows.length)));
            first += some.rows.length;
        }
        return assigned;
    }
}
