package io.schwarz.internal.job.spark;

import io.schwarz.internal.solvers.engine.Doubles;
import io.schwarz.internal.solvers.engine.Engine;
import io.schwarz.internal.solvers.engine.Exchange;
import io.schwarz.internal.solvers.engine.Footprint;
import io.schwarz.internal.solvers.engine.Halos;
import io.schwarz.internal.solvers.engine.Piece;
import io.schwarz.internal.solvers.engine.Scope;
import io.schwarz.internal.solvers.engine.Slab;
import io.schwarz.internal.solvers.engine.Task;
import io.schwarz.internal.solvers.problem.Splitting;
import io.schwarz.internal.solvers.space.SummingTask;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the vectors in slabs on the executors. A task is one job, from which only the entries that slabs share come to
 * the driver; their sums go back with the jobs that read them. Functions of vectors wait for the next job.
 */
public final class ResidentEngine implements Engine<ResidentVector> {
    /** A vector that is kept as more functions than this is stored instead. */
    private static final int MAX_PENDING = 12;

    private final JavaSparkContext context;
    private final Splitting splitting;
    private final Broadcast<Parcel<Splitting>> sent;
    private final JavaRDD<Parcel<Rebuildable<Slab>>> slabs;
    private final HeldRdds held;
    private final Map<Integer, Long> oldestIn = new HashMap<>(); // by RDD: the least age of the inputs that it stores
    private long made;
    private @Nullable Halos halos;

    /** The first job builds and caches the slabs, of which there are at most so many. */
    public ResidentEngine(JavaSparkContext context, Splitting splitting, int partitions) {
        this.context = context;
        this.splitting = splitting;
        this.held = new HeldRdds(context.sc());
        int count = Math.min(partitions, splitting.subdomains());
        Broadcast<Parcel<Splitting>> source = context.broadcast(new Parcel<>(splitting));
        this.sent = source;
        this.slabs = context.parallelize(IntStream.range(0, count).boxed().toList(), count)
                .map(index -> new Parcel<>(
                        new Rebuildable<>(() -> new Slab(source.value().value(), index, count))))
                .setName("slabs")
                .persist(StorageLevel.MEMORY_ONLY());
    }

    @Override
    public Splitting splitting() {
        return splitting;
    }

    /**
     * Builds the slabs, one for each core at a time. They stay where they are built, and in a single job the executor
     * that happens to be quickest would take most of them.
     */
    private Halos halos() {
        if (halos == null) {
            List<Integer> all =
                    IntStream.range(0, slabs.getNumPartitions()).boxed().toList();
            List<Footprint> needed = new ArrayList<>();
            while (needed.size() < all.size()) {
                int end = Math.min(all.size(), needed.size() + context.defaultParallelism());
                needed.addAll(Jobs.run(
                        slabs,
                        all.subList(needed.size(), end),
                        slab -> slab.value().get().needed()));
            }
            halos = new Halos(needed);
        }
        return halos;
    }

    /** One with no inputs is stored at once: it may read a file that does not last. */
    @Override
    public ResidentVector map(List<ResidentVector> vectors, BlockFunction<double[]> function) {
        ResidentVector vector = new ResidentVector(new ResidentVector.Mapped(function, List.copyOf(vectors)), made++);
        if (vectors.isEmpty()) {
            store(vector);
        }
        return vector;
    }

    private void store(ResidentVector vector) {
        run(new Idle(), ALL_COLOURS, List.of(vector));
    }

    @Override
    @SuppressWarnings("unchecked") // each tally is the function's result
    public <R> List<R> collect(List<ResidentVector> vectors, BlockFunction<R> function) {
        Recipe recipe = new Recipe(vectors);
        JavaRDD<Parcel<Recipe.Report>> reports = zip(recipe, elements -> {
            Slab slab = slab(elements);
            return new Recipe.Report(List.of(), slab.collect(function, recipe.windows(slab, elements)));
        });
        return Jobs.run(reports, Parcel::value).stream()
                .map(report -> (R) report.tally())
                .toList();
    }

    @Override
    @SuppressWarnings("unchecked") // each tally is the task's
    public <R> Outcome<ResidentVector, R> run(Task<R> task, int colour, List<ResidentVector> inputs) {
        Recipe recipe = new Recipe(inputs);
        int[] pending = IntStream.range(0, inputs.size())
                .filter(i -> inputs.get(i).source instanceof ResidentVector.Mapped)
                .toArray();
        JavaRDD<Parcel<Recipe.Windows>> results = zip(recipe, new RunTask(task, colour, recipe, pending));
        if (task.outputs() + pending.length > 0) {
            held.hold(results);
        }
        List<Recipe.Report> reports = Jobs.run(results, result -> result.value().report());
        for (int k = 0; k < pending.length; k++) {
            inputs.get(pending[k]).source = new ResidentVector.Stored(results, task.outputs() + k, List.of());
            oldestIn.merge(results.id(), inputs.get(pending[k]).age, Math::min);
        }
        List<ResidentVector> outputs = IntStream.range(0, task.outputs())
                .mapToObj(slot -> new ResidentVector(
                        new ResidentVector.Stored(
                                results,
                                slot,
                                halos().sum(reports.stream()
                                        .map(report -> report.rims().get(slot).values())
                                        .toList())),
                        made++))
                .toList();
        R tally = task.emptyTally();
        reports.forEach(report -> task.merge(tally, (R) report.tally()));
        return new Outcome<>(outputs, tally);
    }

    /** Stores its outputs, and after them those inputs that it had to evaluate. */
    private record RunTask(Task<?> task, int colour, Recipe recipe, int[] pending)
            implements HeldRdds.Work<Recipe.Windows> {
        @Override
        public Recipe.Windows on(List<Serializable> elements) {
            Slab slab = slab(elements);
            List<double[]> inputs = recipe.windows(slab, elements);
            Outcome<double[], ?> outcome = slab.run(task, colour, inputs);
            Footprint shared = ((Recipe.Mail) elements.get(1)).shared();
            return new Recipe.Windows(
                    Stream.concat(
                                    outcome.vectors().stream(),
                                    Arrays.stream(pending).mapToObj(inputs::get))
                            .map(Doubles::new)
                            .toList(),
                    new Recipe.Report(
                            outcome.vectors().stream()
                                    .map(output -> new Doubles(slab.rim(output, shared)))
                                    .toList(),
                            outcome.tally()));
        }
    }

    private record Idle() implements SummingTask {
        @Override
        public int outputs() {
            return 0;
        }

        @Override
        public double[] emptyTally() {
            return new double[0];
        }

        @Override
        public void run(Piece piece, Exchange exchange, double[] tally) {
            // Its job is there to store the inputs.
        }
    }

    private static Slab slab(List<Serializable> elements) {
        return (Slab) ((Rebuildable<?>) elements.get(0)).get();
    }

    private <R extends Serializable> JavaRDD<Parcel<R>> zip(Recipe recipe, HeldRdds.Work<R> work) {
        List<Parcel<Recipe.Mail>> mail = IntStream.range(0, slabs.getNumPartitions())
                .mapToObj(slab -> new Parcel<>(recipe.mail(slab, halos().shared(slab))))
                .toList();
        List<JavaRDD<? extends Parcel<?>>> rdds =
                new ArrayList<>(List.of(slabs, context.parallelize(mail, mail.size())));
        rdds.addAll(recipe.rdds());
        return HeldRdds.zip(rdds, work);
    }

    @Override
    public Scope<ResidentVector> scope() {
        Scope<Integer> rdds = held.scope();
        long first = made;
        return live -> {
            Set<Integer> ids = new HashSet<>();
            for (ResidentVector vector : live) {
                if (vector.addRdds(new HashSet<>(), new HashSet<>()) > MAX_PENDING) {
                    store(vector);
                }
            }
            live.forEach(vector -> vector.addRdds(ids, new HashSet<>()));
            // A vector from before the scope may have been stored within it.
            oldestIn.forEach((id, age) -> {
                if (age < first) {
                    ids.add(id);
                }
            });
            rdds.keepOnly(ids);
            oldestIn.keySet().retainAll(held.ids());
        };
    }

    @Override
    public String kernels() {
        return Jobs.kernels(slabs);
    }

    @Override
    public void close() {
        if (!context.sc().isStopped()) {
            held.close();
            slabs.unpersist(true);
            sent.destroy(true);
        }
    }
}
