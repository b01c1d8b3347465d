package io.schwarz.internal.solvers.schwarz.engine;

import io.schwarz.internal.datasets.collect.Buckets;
import io.schwarz.internal.partitioners.coarse.CoarseSpace;
import io.schwarz.internal.partitioners.coarse.SmoothedAggregation;
import io.schwarz.internal.partitioners.graph.LevelSetPartitioner;
import io.schwarz.internal.partitioners.graph.Neighbourhood;
import io.schwarz.internal.partitioners.subdomain.GraphCover;
import io.schwarz.internal.partitioners.subdomain.Placement;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Rebuildable;
import io.schwarz.internal.solvers.runtime.Workers;
import io.schwarz.internal.solvers.schwarz.problem.OnGraph;
import io.schwarz.internal.solvers.schwarz.problem.Problem;
import io.schwarz.internal.solvers.schwarz.problem.SmoothProblem;
import io.schwarz.internal.solvers.schwarz.problem.SmoothSubdomain;
import io.schwarz.internal.solvers.schwarz.problem.Splitting;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Sets up a problem on a graph in the partitions. The driver cuts the graph into one region for each partition, and
 * sends it that region with some layers around it. Each partition then splits, aggregates and assembles its own region,
 * and only labels come back.
 */
public final class Regions {
    /** A problem with fewer entries is set up faster on the driver. */
    public static final int LEAST_SIZE = 100_000;

    /**
     * What a partition is sent.
     *
     * @param globalIndices each entry's index in the whole problem: first those that it owns, then those that it only
     *     reads, then the rest
     * @param from its first subdomain
     */
    private record Region(SmoothProblem problem, int[] globalIndices, int owned, int read, int from, int to)
            implements Serializable {}

    /** A region with its graph. */
    private record Prepared(Region region, OnGraph view, OnGraph.Sizes sizes, SmoothedAggregation aggregation) {
        static Prepared of(Region region, OnGraph.Sizes sizes) {
            OnGraph view = region.problem.divisible().orElseThrow().get();
            return new Prepared(region, view, sizes, view.aggregation(sizes.width()));
        }

        /** Labels the owned entries. Subdomains and aggregates are numbered from 0 within the region. */
        Labels split() {
            int[] cores = GraphCover.partition(view.graph().head(region.owned), region.to - region.from);
            return new Labels(cores, aggregation.aggregates(cores));
        }

        GraphCover cover(Labels labels, int[] colours) {
            return new GraphCover(view.graph(), labels.cores, sizes.overlap(), colours);
        }

        ColourGroups.Contents<SmoothSubdomain, ResidentPartition> partition(
                Labels labels, int[] colours, int functions) {
            CoarseSpace coarse = aggregation.onRegion(labels.aggregates, functions);
            return ResidentPartition.ofRegion(
                    view.subdomains(region.problem, cover(labels, colours), sizes.layout(), coarse),
                    IntStream.range(region.from, region.to),
                    region.globalIndices,
                    region.owned,
                    region.read);
        }
    }

    /** The subdomain and the aggregate of some entries. */
    private record Labels(int[] cores, int[] aggregates) implements Serializable {
        Labels at(int[] entries) {
            return new Labels(
                    Arrays.stream(entries).map(entry -> cores[entry]).toArray(),
                    Arrays.stream(entries).map(entry -> aggregates[entry]).toArray());
        }

        /** Copies a region's labels in, numbering its aggregates from {@code before}. Returns the new total. */
        int include(Region region, Labels own, int before) {
            int count = 0;
            for (int i = 0; i < region.owned; i++) {
                cores[region.globalIndices[i]] = region.from + own.cores[i];
                aggregates[region.globalIndices[i]] = own.aggregates[i] < 0 ? -1 : before + own.aggregates[i];
                count = Math.max(count, own.aggregates[i] + 1);
            }
            return before + count;
        }
    }

    private Regions() {}

    /**
     * A resident engine on at most {@code partitions} regions. The sizes must ask for a coarse space. Closing the
     * engine closes the workers.
     */
    public static Engine<SmoothSubdomain, ResidentVector> engine(
            Workers workers, Problem problem, OnGraph.Divisible view, OnGraph.Sizes sizes, int partitions) {
        int regionCount = Math.min(partitions, sizes.count());
        int[] firsts = IntStream.rangeClosed(0, regionCount)
                .map(k -> (int) ((long) k * sizes.count() / regionCount))
                .toArray();
        List<Region> regions = cut(view, sizes, firsts);
        Parts<Rebuildable<Prepared>> prepared = workers.cache(
                workers.scatter(regions).map(region -> new Rebuildable<>(() -> Prepared.of(region, sizes))),
                "regions",
                false);
        List<Labels> found =
                prepared.collectInWaves(workers.cores(), region -> region.get().split());
        Labels all = new Labels(new int[problem.size()], new int[problem.size()]);
        int count = 0;
        for (int k = 0; k < regions.size(); k++) {
            count = all.include(regions.get(k), found.get(k), count);
        }
        int functions = count;
        List<Parts<Labels>> labels = List.of(workers.scatter(
                regions.stream().map(region -> all.at(region.globalIndices)).toList()));
        int[] colours = GraphCover.colour(prepared
                .zip(
                        labels,
                        (index, own, given) -> new ArrayList<>(own.get()
                                .cover(given.get(0), new int[sizes.count()])
                                .conflicts(own.get().region.from, own.get().region.to)))
                .collect(conflicts -> conflicts)
                .stream()
                .flatMap(List::stream)
                .toList());
        return new ResidentEngine<>(
                workers,
                new Splitting(problem, colours, sizes.layout(), functions, null, entry -> all.cores[entry]),
                ColourGroups.cache(workers, Placement.consecutive(firsts), prepared.zip(labels, (index, own, given) -> {
                    Labels known = given.get(0);
                    return ColourGroups.build(() -> own.get().partition(known, colours, functions));
                })),
                false);
    }

    /** The layers beyond those that are read serve to smooth the coarse functions, and to find conflicts. */
    private static List<Region> cut(OnGraph.Divisible view, OnGraph.Sizes sizes, int[] firsts) {
        Buckets vertices = LevelSetPartitioner.of(view.graph(), firsts);
        ThreadLocal<Neighbourhood> scratch = ThreadLocal.withInitial(() -> new Neighbourhood(view.graph()));
        return IntStream.range(0, firsts.length - 1)
                .parallel()
                .mapToObj(k -> {
                    Neighbourhood near = scratch.get();
                    int[] owned = vertices.get(k);
                    near.around(owned, sizes.overlap() + 1);
                    int read = near.size();
                    for (int layer = 0;
                            layer < Math.max(sizes.overlap(), SmoothedAggregation.degree(sizes.width()));
                            layer++) {
                        near.grow();
                    }
                    return new Region(
                            view.restrictedTo(near), near.members(), owned.length, read, firsts[k], firsts[k + 1]);
                })
                .toList();
    }
}
