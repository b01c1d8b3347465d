package io.schwarz.internal.solvers.schwarz.engine;

import io.schwarz.internal.partitioners.subdomain.Placement;
import io.schwarz.internal.solvers.runtime.Doubles;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Scope;
import io.schwarz.internal.solvers.runtime.Workers;
import io.schwarz.internal.solvers.schwarz.problem.LocalSubdomain;
import io.schwarz.internal.solvers.schwarz.problem.Splitting;
import io.schwarz.internal.solvers.schwarz.problem.Subdomains;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the vectors in the partitions, each of which holds a window of every vector. A task is one job, after which the
 * halos are summed: by a shuffle, or on the driver if they are small.
 *
 * <p>Functions of vectors are deferred to the next job. So is a task that is only begun, which then becomes the map
 * side of the shuffle.
 */
public final class ResidentEngine<L extends LocalSubdomain> implements Engine<L, ResidentVector> {
    /** A vector that depends on more deferred functions than this is evaluated and stored. */
    private static final int MAX_PENDING = 12;

    /** Where the shuffle costs no stage of its own, halos go through the driver only up to this many bytes. */
    private static final int FEW_HALO_BYTES = 1 << 18;

    /** Even from a few partitions, no more than this goes through the driver. The halos of a volume are a third of the whole. */
    private static final int MOST_HALO_BYTES = 1 << 24;

    /** A task that has been begun, with its sums once some job has brought them. */
    private final class Begun implements Supplier<double[]> {
        private final Task<L, double[]> task;
        private final Parts<EvaluationPlan.Results<double[]>> results;
        private double @Nullable [] sums;

        Begun(Task<L, double[]> task, Parts<EvaluationPlan.Results<double[]>> results) {
            this.task = task;
            this.results = results;
        }

        @Override
        public double[] get() {
            if (sums == null) {
                finishBegun();
            }
            return Objects.requireNonNull(sums);
        }
    }

    private final Workers workers;
    private final Splitting splitting;
    private final Parts<ColourGroups<L, ResidentPartition>> partitions;
    private final boolean ranges;
    private final Map<Parts<?>, Long> oldestIn = new HashMap<>(); // the age of the oldest input that each stores
    private final List<Begun> begun = new ArrayList<>();
    private long made;
    private Workers.@Nullable Sent<Halos> halos;

    /** An engine on partitions that these workers have cached. Closing it closes the workers. */
    ResidentEngine(
            Workers workers,
            Splitting splitting,
            Parts<ColourGroups<L, ResidentPartition>> partitions,
            boolean ranges) {
        this.workers = workers;
        this.splitting = splitting;
        this.partitions = partitions;
        this.ranges = ranges;
    }

    /** An engine whose partitions each hold a run of consecutive subdomains. */
    public static <L extends LocalSubdomain> Engine<L, ResidentVector> of(
            Workers workers, Subdomains<L> subdomains, int mostPartitions) {
        Splitting splitting = subdomains.splitting();
        int count = ResidentPartition.count(splitting, mostPartitions, workers.cores());
        int[] firsts = IntStream.rangeClosed(0, count)
                .map(index -> ResidentPartition.firstSubdomain(splitting, index, count))
                .toArray();
        Parts<int[]> runs = workers.of(IntStream.range(0, count)
                .mapToObj(index -> Arrays.copyOfRange(firsts, index, index + 2))
                .toList());
        Workers.Sent<Subdomains<L>> sent = workers.broadcast(subdomains);
        Parts<ColourGroups<L, ResidentPartition>> partitions = ColourGroups.cache(
                workers,
                Placement.consecutive(firsts),
                runs.map(run -> ColourGroups.build(() -> ResidentPartition.ofRun(sent.value(), run[0], run[1]))));
        return new ResidentEngine<>(workers, splitting, partitions, true);
    }

    @Override
    public boolean holdsRanges() {
        return ranges;
    }

    @Override
    public Splitting splitting() {
        return splitting;
    }

    /** The halos. The first call runs the job that builds the partitions. */
    private Workers.Sent<Halos> halos() {
        if (halos == null) {
            halos = workers.broadcast(new Halos(partitions.collectInWaves(
                    workers.cores(), partition -> partition.shared().needed())));
        }
        return halos;
    }

    /** A function with no inputs is evaluated at once, because it may read a file that is deleted later. */
    @Override
    public ResidentVector map(List<ResidentVector> vectors, BlockFunction<double[]> function) {
        ResidentVector vector = new ResidentVector(new ResidentVector.Mapped(function, List.copyOf(vectors)), made++);
        if (vectors.isEmpty()) {
            store(vector);
        }
        return vector;
    }

    private void store(ResidentVector vector) {
        run(new Idle<>(0), List.of(vector));
    }

    /** What a partition sends to the driver, with its tallies of the tasks that had been begun earlier. */
    private record Report<R>(List<Doubles> haloValues, R tally, List<double[]> earlier) implements Serializable {}

    /** Runs a job, which brings the sums of the begun tasks with it. */
    private <T extends Serializable, R> List<Report<R>> reports(Parts<T> parts, Parts.Work<T, Report<R>> own) {
        if (begun.isEmpty()) {
            return parts.collect(own);
        }
        List<Report<R>> reports = parts.<EvaluationPlan.Results<double[]>, Report<R>>zip(
                        begun.stream().map(task -> task.results).toList(), (index, value, earlier) -> {
                            Report<R> report = own.on(value);
                            return new Report<>(
                                    report.haloValues,
                                    report.tally,
                                    earlier.stream()
                                            .map(EvaluationPlan.Results::tally)
                                            .toList());
                        })
                .collect(report -> report);
        for (int k = 0; k < begun.size(); k++) {
            Begun task = begun.get(k);
            double[] sums = task.task.emptyTally();
            for (Report<R> report : reports) {
                task.task.merge(sums, report.earlier.get(k));
            }
            task.sums = sums;
        }
        begun.clear();
        return reports;
    }

    private void finishBegun() {
        if (!begun.isEmpty()) {
            reports(partitions, partition -> new Report<>(List.of(), true, List.of()));
        }
    }

    @Override
    public <R> List<R> collect(List<ResidentVector> vectors, BlockFunction<R> function) {
        EvaluationPlan plan = new EvaluationPlan(vectors);
        Workers.Sent<Halos> routes = halos();
        Parts<Report<R>> reports = partitions.zip(
                plan.sources(),
                (index, partition, values) -> new Report<>(
                        List.of(),
                        partition
                                .shared()
                                .collect(
                                        function,
                                        plan.windows(
                                                partition.shared(),
                                                routes.value().shared(index),
                                                values)),
                        List.of()));
        return reports(reports, report -> report).stream().map(Report::tally).toList();
    }

    /** A task's results in the partitions: its outputs, and after them those inputs that had to be evaluated. */
    private <R> Parts<EvaluationPlan.Results<R>> results(Task<L, R> task, int colour, List<ResidentVector> inputs) {
        EvaluationPlan plan = new EvaluationPlan(inputs);
        Workers.Sent<Halos> routes = halos();
        int[] pending = IntStream.range(0, inputs.size())
                .filter(i -> inputs.get(i).source instanceof ResidentVector.Mapped)
                .toArray();
        Parts<EvaluationPlan.Results<R>> results = partitions.zip(plan.sources(), (index, partition, values) -> {
            IndexRuns shared = routes.value().shared(index);
            List<double[]> windows = plan.windows(partition.shared(), shared, values);
            Outcome<double[], R> outcome =
                    partition.select(colour, (own, subdomains) -> own.run(task, subdomains, windows));
            return new EvaluationPlan.Results<>(
                    Stream.concat(
                                    outcome.vectors().stream(),
                                    Arrays.stream(pending).mapToObj(windows::get))
                            .map(Doubles::new)
                            .toList(),
                    outcome.vectors().stream()
                            .map(output -> new Doubles(partition.shared().halo(output, shared)))
                            .toList(),
                    outcome.tally());
        });
        if (task.outputs() + pending.length > 0) {
            workers.hold(results);
        }
        for (int k = 0; k < pending.length; k++) {
            inputs.get(pending[k]).source = new ResidentVector.Stored(results, task.outputs() + k, null);
            oldestIn.merge(results, inputs.get(pending[k]).age, Math::min);
        }
        return results;
    }

    private double haloBytes(Task<L, ?> task) {
        return (double) Double.BYTES * task.outputs() * halos().value().numbers();
    }

    private List<ResidentVector> outputs(
            Task<L, ?> task, Parts<? extends EvaluationPlan.Windows> results, Parts<EvaluationPlan.Sums> sums) {
        return IntStream.range(0, task.outputs())
                .mapToObj(slot -> new ResidentVector(new ResidentVector.Stored(results, slot, sums), made++))
                .toList();
    }

    @Override
    public <R> Outcome<ResidentVector, R> run(Task<L, R> task, int colour, List<ResidentVector> inputs) {
        Parts<EvaluationPlan.Results<R>> results = results(task, colour, inputs);
        boolean few = Parts.fitThroughDriver(partitions.count(), haloBytes(task)) && haloBytes(task) <= MOST_HALO_BYTES;
        List<Report<R>> reports = reports(
                results, result -> new Report<>(few ? result.haloValues() : List.of(), result.tally(), List.of()));
        R tally = task.emptyTally();
        reports.forEach(report -> task.merge(tally, report.tally));
        if (task.outputs() == 0) {
            return new Outcome<>(List.of(), tally);
        }
        Parts<EvaluationPlan.Sums> sums = few
                ? HaloSums.onDriver(
                        workers,
                        halos().value(),
                        reports.stream().map(Report::haloValues).toList())
                : HaloSums.exchanged(results, halos(), task.outputs());
        return new Outcome<>(outputs(task, results, sums), tally);
    }

    @Override
    public Outcome<ResidentVector, Supplier<double[]>> begin(Task<L, double[]> task, List<ResidentVector> inputs) {
        if (partitions.count() <= Parts.FEW || haloBytes(task) <= FEW_HALO_BYTES) {
            return Engine.super.begin(task, inputs);
        }
        Begun later = new Begun(task, results(task, ALL_COLOURS, inputs));
        begun.add(later);
        return new Outcome<>(
                outputs(task, later.results, HaloSums.exchanged(later.results, halos(), task.outputs())), later);
    }

    /** A task that does nothing. Its job evaluates and stores the inputs. */
    private record Idle<L>(int outputs) implements SummingTask<L> {
        @Override
        public void run(L local, Exchange exchange, double[] none) {}
    }

    @Override
    public Scope<ResidentVector> scope() {
        Scope<Parts<?>> held = workers.scope();
        Set<Parts<?>> earlier = new HashSet<>(oldestIn.keySet());
        long first = made;
        return live -> {
            finishBegun();
            Set<Parts<?>> needed = new HashSet<>();
            for (ResidentVector vector : live) {
                if (vector.addParts(new HashSet<>(), new HashSet<>()) > MAX_PENDING) {
                    store(vector);
                }
            }
            live.forEach(vector -> vector.addParts(needed, new HashSet<>()));
            // A vector from before the scope may have been stored within it.
            oldestIn.forEach((parts, age) -> {
                if (age < first) {
                    needed.add(parts);
                }
            });
            held.keepOnly(needed);
            oldestIn.keySet().removeIf(parts -> !needed.contains(parts) && !earlier.contains(parts));
        };
    }

    @Override
    public String kernels() {
        return Engine.kernels(workers, partitions);
    }

    @Override
    public void close() {
        workers.close();
    }
}
