package io.schwarz.internal.solvers.models.regression.effects;

import io.schwarz.internal.datasets.collect.Numbering;
import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowPartition;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.models.regression.rows.RowEngine;
import io.schwarz.internal.solvers.runtime.Doubles;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Workers;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The rows of a model with effects as a {@link Panel} in each partition, and the passes over them. */
final class Panels {
    /** A factor's levels are estimated from so many of its least hashes, to about 6%. */
    private static final int SKETCH = 256;

    /** Large sums go up a tree in which a node adds about so many terms. */
    private static final int FAN = 8;

    /** What a pass leaves in a partition, and the sums that it sends back. */
    record Kept(double[][] arrays, Doubles sums) implements Serializable {
        static Kept of(double[] array, double... sums) {
            return new Kept(new double[][] {array}, new Doubles(sums));
        }
    }

    /** Arrays that stay in the partitions, and the total of the sums that came with them. */
    record Held(Parts<Kept> parts, double[] sums) {}

    /** What a pass is given for one partition. */
    record Inputs(int partition, Panel panel, List<double[]> shared, List<Kept> kept) {
        /** The first array of one of the things that are held. */
        double[] held(int which) {
            return kept.get(which).arrays[0];
        }
    }

    /** Work on one partition. It changes none of its inputs. */
    interface Pass<R extends Serializable> extends Parts.Work<Inputs, R> {}

    final Workers workers;
    final LevelIndex index;

    /** The key of each level in the index. */
    final long[] keys;

    private Parts<Panel> parts;
    private int passes;

    /** Moves the rows of an engine, which have so many features and tags, to so many partitions. */
    Panels(RowEngine engine, int width, int tags, Factors factors, int partitions) {
        workers = engine.workers();
        double[] levels = estimatedLevels(engine, factors);
        // The largest factor is followed by the others from the smallest up, so that no row of a lower triangle on them
        // is long.
        int[] rising = IntStream.range(0, factors.count())
                .boxed()
                .sorted(Comparator.comparingDouble(f -> levels[f]))
                .mapToInt(f -> f)
                .toArray();
        int[] bySize = IntStream.range(0, rising.length)
                .map(k -> rising[(k + rising.length - 1) % rising.length])
                .toArray();
        int[] otherTags = IntStream.range(factors.count(), tags).toArray();
        Parts<PanelBuilder.Draft> drafts = engine.cache(
                engine.rows()
                        .<ArrayList<PanelBuilder.Selection>>exchange(
                                partitions, (source, rows) -> PanelBuilder.route(rows, bySize[0], partitions))
                        .map(received -> PanelBuilder.build(
                                received.stream().flatMap(List::stream).toList(), width, bySize, otherTags)),
                "panels");
        double others = Arrays.stream(levels).sum() - levels[bySize[0]];
        long[][] known =
                union(drafts.sums(PanelBuilder.Draft::keys, Panels::union, Long.BYTES * others, depth(partitions)));
        int[] first = new int[known.length + 1];
        IntStream.range(0, known.length).forEach(f -> first[f + 1] = Math.addExact(first[f], known[f].length));
        index = new LevelIndex(factors, bySize[0], Arrays.copyOfRange(bySize, 1, bySize.length), first);
        keys = Arrays.stream(known).flatMapToLong(Arrays::stream).toArray();
        Workers.Sent<long[][]> sent = workers.broadcast(known);
        parts = engine.cache(drafts.map(draft -> renumbered(draft, sent.value(), first)), "panels");
        workers.release(drafts);
        engine.release();
    }

    private Panels(Panels source, Parts<Panel> parts) {
        workers = source.workers;
        index = source.index;
        keys = source.keys;
        passes = source.passes;
        this.parts = parts;
    }

    /** If the k-th least of some distinct hashes is the share s of their range, there are about k / s of them. */
    private static double[] estimatedLevels(RowEngine engine, Factors factors) {
        List<long[][]> parts = engine.run(
                in -> IntStream.range(0, factors.count())
                        .mapToObj(f -> leastHashes(in.rows(), f))
                        .toArray(long[][]::new),
                List.of(),
                List.of());
        return IntStream.range(0, factors.count())
                .mapToDouble(f -> {
                    long[] least = parts.stream()
                            .flatMapToLong(part -> Arrays.stream(part[f]))
                            .sorted()
                            .distinct()
                            .limit(SKETCH)
                            .toArray();
                    return least.length < SKETCH ? least.length : SKETCH * 0x1p63 / least[SKETCH - 1];
                })
                .toArray();
    }

    private static long[] leastHashes(RowPartition rows, int tag) {
        Numbering found = new Numbering();
        long limit = Long.MAX_VALUE;
        for (RowBlock block : rows.blocks()) {
            long[] tags = block.tags();
            for (int at = tag, stride = block.tagCount(); at < tags.length; at += stride) {
                long hash = Factors.mixed(tags[at]) >>> 1;
                if (hash <= limit && found.add(hash) == 2 * SKETCH) {
                    long[] least =
                            Arrays.stream(found.keys()).sorted().limit(SKETCH).toArray();
                    limit = least[SKETCH - 1];
                    found = new Numbering();
                    Arrays.stream(least).forEach(found::add);
                }
            }
        }
        return found.keys();
    }

    private static long[][] union(List<long[][]> parts) {
        return IntStream.range(0, parts.get(0).length)
                .mapToObj(f -> {
                    Numbering all = new Numbering();
                    parts.forEach(part -> Arrays.stream(part[f]).forEach(all::add));
                    return all.keys();
                })
                .toArray(long[][]::new);
    }

    private static Panel renumbered(PanelBuilder.Draft draft, long[][] known, int[] first) {
        int[][] codes = new int[known.length][draft.panel().rows()];
        for (int f = 0; f < known.length; f++) {
            Numbering all = new Numbering(known[f].length);
            Arrays.stream(known[f]).forEach(all::add);
            int[] places = Arrays.stream(draft.keys()[f]).mapToInt(all::find).toArray();
            int[] own = draft.panel().codes()[f];
            for (int row = 0; row < own.length; row++) {
                codes[f][row] = first[f] + places[own[row]];
            }
        }
        return draft.panel().withCodes(codes);
    }

    private static int depth(int partitions) {
        return Math.max(2, 1 + (int) Math.ceil(Math.log(partitions) / Math.log(FAN) - 1e-9));
    }

    int partitions() {
        return parts.count();
    }

    /** A small fact about each partition. */
    <R extends Serializable> List<R> collect(Parts.Work<Panel, R> work) {
        return parts.collect(work);
    }

    /** How many passes have been made. */
    int passes() {
        return passes;
    }

    private <R extends Serializable, T> T run(
            Pass<R> pass, List<double[]> shared, List<Held> held, Function<Parts<R>, T> end) {
        passes++;
        return workers.sharing(
                shared,
                sent -> end.apply(parts.zip(
                        held.stream().map(Held::parts).toList(),
                        (partition, own, kept) -> pass.on(new Inputs(
                                partition,
                                own,
                                sent.stream().map(Workers.Sent::value).toList(),
                                kept)))));
    }

    /** Joins the partitions' results, which have up to so many numbers each. */
    <R extends Serializable> R reduce(
            Pass<R> pass, Parts.Work<List<R>, R> adder, double numbers, List<double[]> shared, List<Held> held) {
        return run(
                pass,
                shared,
                held,
                results ->
                        adder.on(results.sums(result -> result, adder, Double.BYTES * numbers, depth(partitions()))));
    }

    /** The sum of the partitions' arrays of about this length. */
    double[] sum(Parts.Work<Inputs, double[]> pass, int length, List<double[]> shared, List<Held> held) {
        return reduce(in -> new Doubles(pass.on(in)), Panels::total, length, shared, held)
                .values();
    }

    /** Leaves arrays in the partitions, and adds up sums of about this length. */
    Held keep(Pass<Kept> pass, int length, List<double[]> shared, List<Held> held) {
        return run(
                pass,
                shared,
                held,
                results -> new Held(
                        results,
                        total(workers.hold(results)
                                        .sums(
                                                Kept::sums,
                                                Panels::total,
                                                (double) Double.BYTES * length,
                                                depth(partitions())))
                                .values()));
    }

    /** Caches a value in each partition, until the workers are closed. */
    <R extends Serializable> Parts<R> cache(Pass<R> pass, String name, List<double[]> shared, List<Held> held) {
        // A value that is lost is made again, so what it is made from must outlast this job.
        List<Workers.Sent<Doubles>> sent = shared.stream()
                .map(vector -> workers.broadcast(new Doubles(vector)))
                .toList();
        Parts<R> made = workers.cache(
                parts.zip(
                        held.stream().map(Held::parts).toList(),
                        (partition, own, kept) -> pass.on(new Inputs(
                                partition,
                                own,
                                sent.stream().map(one -> one.value().values()).toList(),
                                kept))),
                name,
                true);
        made.collect(value -> true);
        return made;
    }

    /** A copy that has only the rows that a pass marks. */
    Panels only(Pass<BitSet> marks, List<double[]> shared, List<Held> held) {
        return new Panels(this, cache(in -> in.panel.only(marks.on(in)), "panels", shared, held));
    }

    /** Drops the other rows from these panels themselves. */
    void filter(Pass<BitSet> marks, List<double[]> shared) {
        Parts<Panel> old = parts;
        parts = only(marks, shared, List.of()).parts;
        workers.release(old);
    }

    private static Doubles total(List<Doubles> terms) {
        double[] total = terms.get(0).values().clone();
        terms.stream().skip(1).forEach(term -> Dense.add(total, term.values()));
        return new Doubles(total);
    }
}
