package io.schwarz.internal.job.run;

import io.schwarz.internal.datasets.io.Address;
import io.schwarz.internal.datasets.io.Memory;
import io.schwarz.internal.datasets.table.Conventions;
import io.schwarz.internal.job.files.DataFiles;
import io.schwarz.internal.job.files.Deployment;
import io.schwarz.internal.job.files.Fingerprint;
import io.schwarz.internal.job.files.Locations;
import io.schwarz.internal.job.files.RunFolder;
import io.schwarz.internal.job.spark.Capacity;
import io.schwarz.internal.job.spark.Jobs;
import io.schwarz.internal.job.spark.Parcel;
import io.schwarz.internal.job.spark.SparkWorkers;
import io.schwarz.internal.job.table.FrameTable;
import io.schwarz.internal.job.table.Table;
import io.schwarz.internal.partitioners.subdomain.Layout;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Threads;
import io.schwarz.internal.solvers.runtime.Workers;
import io.schwarz.internal.solvers.schwarz.engine.BroadcastEngine;
import io.schwarz.internal.solvers.schwarz.engine.Engine;
import io.schwarz.internal.solvers.schwarz.engine.Regions;
import io.schwarz.internal.solvers.schwarz.engine.ResidentEngine;
import io.schwarz.internal.solvers.schwarz.method.MethodName;
import io.schwarz.internal.solvers.schwarz.method.Setting;
import io.schwarz.internal.solvers.schwarz.model.Enrichment;
import io.schwarz.internal.solvers.schwarz.model.Model;
import io.schwarz.internal.solvers.schwarz.model.Options;
import io.schwarz.internal.solvers.schwarz.problem.LocalSubdomain;
import io.schwarz.internal.solvers.schwarz.problem.OnGraph;
import io.schwarz.internal.solvers.schwarz.problem.Problem;
import io.schwarz.internal.solvers.schwarz.problem.SmoothProblem;
import io.schwarz.internal.solvers.schwarz.problem.SmoothSubdomain;
import io.schwarz.internal.solvers.schwarz.problem.Splitting;
import io.schwarz.internal.solvers.schwarz.problem.Subdomains;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** The resources of one run: a Spark context if it needs one, and the engines that are open on it. */
public final class Session implements AutoCloseable {
    /** The bytes for each unknown on a driver that holds the vectors and their broadcasts. */
    private static final double BROADCAST_BYTES = 200;

    /** The most unknowns in a resident partition, so that a task's vectors take a few hundred megabytes. */
    private static final int PARTITION_ENTRIES = 12_000_000;

    /** The heap that a task needs for each unknown of its partition, beside the cache. */
    private static final double PARTITION_BYTES = 400;

    private final Cluster cluster;
    private final String name;
    private @Nullable OwnContext own;
    private @Nullable JavaSparkContext context;
    private final int coresInTask;
    private final List<Runnable> closers = new ArrayList<>();
    private final Map<String, Dataset<Row>> frames = new HashMap<>();
    private Cluster.EngineName running;
    private Runnable beforeResident = () -> {};

    private Session(Cluster cluster, String name, @Nullable JavaSparkContext context, int coresInTask) {
        this.cluster = cluster;
        this.name = name;
        this.context = context;
        this.coresInTask = coresInTask;
        this.running = cluster.engine() == Cluster.EngineName.AUTO ? Cluster.EngineName.BROADCAST : cluster.engine();
    }

    /** A session that will start its own context. */
    public Session(Cluster cluster, String name) {
        this(cluster, name, null, 0);
    }

    /** Starts that context, if it is needed and has not started yet. */
    public Session start(boolean needsSpark) throws IOException {
        if (context == null
                && (needsSpark || !usesThreads(cluster) || Deployment.current().isApplicationMaster())) {
            own = OwnContext.start(cluster, name);
            context = own.context();
        }
        return this;
    }

    /** For a command that needs no Spark, unless its cluster does. */
    public static Session ifRequired(Cluster cluster, String name) throws IOException {
        Session session = new Session(cluster, name);
        return Deployment.current().isApplicationMaster() ? session.start(true) : session;
    }

    /** Starts and stops a context, if this process has had none. */
    public static void announce() {
        OwnContext.announce();
    }

    /** A session on the caller's context, which it neither changes nor stops. */
    public static Session on(JavaSparkContext context, Cluster.EngineName engine) {
        return new Session(new Cluster(engine, context.master(), Locations.settingsOf(context)), "", context, 0);
    }

    /**
     * A session on one thread. The work is split as for this many cores, so the result has the same bits as on them.
     */
    public static Session inTask(int cores) {
        return new Session(new Cluster(Cluster.EngineName.THREADS, null, Map.of()), "", null, cores);
    }

    private static boolean usesThreads(Cluster cluster) {
        return cluster.engine() == Cluster.EngineName.THREADS;
    }

    /** Loads Spark's classes on another thread, without starting a context. */
    public static CompletableFuture<?> preload(Cluster cluster) {
        return usesThreads(cluster) ? CompletableFuture.completedFuture(cluster) : OwnContext.preload();
    }

    public JavaSparkContext context() {
        return Objects.requireNonNull(context);
    }

    /** Spark SQL on its own context, set for small tables. */
    public SparkSession sql() {
        return SparkSession.builder()
                .sparkContext(context().sc())
                .config(
                        "spark.sql.shuffle.partitions",
                        cluster.settings().getOrDefault("spark.sql.shuffle.partitions", "" + cores()))
                .config("spark.sql.codegen.wholeStage", false)
                .getOrCreate();
    }

    /** How many cores the work is split for. */
    public int cores() {
        return coresInTask > 0
                ? coresInTask
                : usesThreads(cluster) ? Runtime.getRuntime().availableProcessors() : Capacity.cores(context());
    }

    /** Lets these names stand for the caller's DataFrames wherever a table is read. */
    public Session with(Map<String, Dataset<Row>> named) {
        frames.putAll(named);
        return this;
    }

    /** Opens a file, a folder, a pattern, {@code table:NAME} or a DataFrame. */
    public Table table(String path, Conventions conventions) {
        if (frames.containsKey(path)) {
            return new FrameTable(frames.get(path), path).table(conventions);
        }
        return FrameTable.isNamedBy(path)
                ? frame(path).table(conventions)
                : Table.open(context(), cores(), Locations.of(path, cluster.settings()), conventions);
    }

    FrameTable frame(String path) {
        FrameTable.rawFiles(path).ifPresent(files -> DataFiles.requireNoLog(Locations.of(files, cluster.settings())));
        return FrameTable.of(() -> Catalogue.session(context()), path);
    }

    /** Whether the user has left the choice of an engine open. */
    public boolean isAutomatic() {
        return cluster.engine() == Cluster.EngineName.AUTO;
    }

    /**
     * An engine that stays open with the session. {@code auto} chooses the resident engine from {@code residentFrom}
     * unknowns, or if the driver cannot hold the vectors.
     */
    public <L extends LocalSubdomain> Engine<L, ?> engine(Subdomains<L> subdomains, Options options, int residentFrom) {
        Problem problem = subdomains.splitting().problem();
        boolean asynchronous = options.method() == MethodName.ASYNCHRONOUS;
        int tasks = asynchronous ? cores() : Splitting.tasksFor(problem, cores());
        Workers threads = threads();
        if (threads != null) {
            return new BroadcastEngine<>(threads, subdomains, tasks);
        }
        if (cluster.engine() == Cluster.EngineName.AUTO) {
            boolean large = problem.size() >= residentFrom
                    || (!cluster.isLocal() && !Memory.holds(BROADCAST_BYTES * problem.size()));
            running = large && !asynchronous ? Cluster.EngineName.RESIDENT : Cluster.EngineName.BROADCAST;
        }
        return isResident()
                ? ResidentEngine.of(workers(), subdomains, residentPartitions(problem))
                : new BroadcastEngine<>(workers(), subdomains, tasks);
    }

    /** The model of a problem on an engine. A new engine replaces that one if the coarse space must be enriched. */
    public Model<?, Enrichment.Held<?>> model(SmoothProblem problem, Layout layout, Options options, int residentFrom) {
        return new Enrichment(problem, options, subdomains -> {
                    closeEngines();
                    return engine(subdomains, options, residentFrom);
                })
                .on(engine(problem, layout, options, residentFrom));
    }

    /** Whether no engine on Spark has been asked for. */
    public boolean mayStayHere() {
        return cluster.mayStayHere();
    }

    /** Notes that the work is done in this process. */
    public void stayHere() {
        running = Cluster.EngineName.THREADS;
    }

    /**
     * An engine for a problem that has not been split yet. A large graph is split by the partitions themselves, if
     * there are many cores or the executors are remote.
     */
    private Engine<SmoothSubdomain, ?> engine(SmoothProblem problem, Layout layout, Options options, int residentFrom) {
        boolean wanted = switch (cluster.engine()) {
            case RESIDENT -> true;
            case AUTO -> options.method() != MethodName.ASYNCHRONOUS && (!cluster.isLocal() || cores() > Parts.FEW);
            case BROADCAST, THREADS -> false;
        };
        // The parts of split bounds go by colour, and must not depend on the regions.
        if (!wanted
                || problem.size() < Regions.LEAST_SIZE
                || problem.divisible().isEmpty()
                || options.has(Setting.CONSTRAINTS)) {
            return engine(problem.split(layout), options, residentFrom);
        }
        OnGraph.Divisible view = problem.divisible().get().get();
        OnGraph.Sizes sizes = view.sizes(layout);
        if (sizes.count() == 1 || sizes.width() == 0) {
            return engine(view.split(problem, layout), options, residentFrom);
        }
        running = Cluster.EngineName.RESIDENT;
        return Regions.engine(workers(), problem, view, sizes, residentPartitions(problem));
    }

    private int residentPartitions(Problem problem) {
        beforeResident.run();
        int most = (int) Math.min(PARTITION_ENTRIES, Capacity.bytesPerTask(context()) / PARTITION_BYTES);
        return Splitting.tasksFor(problem, cores()) * (1 + problem.size() / cores() / most);
    }

    /** Sets a check that runs before a resident engine is made. */
    void beforeResident(Runnable check) {
        beforeResident = check;
    }

    /** Whether a task on each core finds a file. */
    boolean allSee(Address file) {
        return Jobs.run(context().parallelize(Collections.nCopies(cores(), new Parcel<>(file)), cores()), sent -> {
                    try {
                        return sent.value().location().exists();
                    } catch (IOException e) {
                        return false;
                    }
                })
                .stream()
                .allMatch(found -> found);
    }

    List<String> warnings() {
        return context == null || !Capacity.isDynamic(context.getConf())
                ? List.of()
                : List.of(
                        "Dynamic allocation is on. The work is split for " + cores()
                                + " cores, however many come; spark.default.parallelism sets that. Partitions stay with the executors that first build them, so raise spark.dynamicAllocation.initialExecutors.");
    }

    /** The heap that a task has to itself. */
    public double bytesPerTask() {
        return context().isLocal()
                ? (double) Runtime.getRuntime().maxMemory()
                        / Runtime.getRuntime().availableProcessors()
                : Capacity.bytesPerTask(context());
    }

    /** Workers in this process, whatever the engine. */
    public Workers workersHere() {
        return new Threads(cores(), coresInTask == 0);
    }

    /** Workers on Spark that are to keep the vectors. */
    public Workers residentWorkers() {
        beforeResident.run();
        running = Cluster.EngineName.RESIDENT;
        return workers();
    }

    /** Workers on Spark, which are closed with the engines. */
    public Workers workers() {
        Workers workers = new SparkWorkers(context());
        closers.add(workers::close);
        return workers;
    }

    /** Workers in this process if the engine is {@code threads}, and else null. */
    public @Nullable Workers threads() {
        return usesThreads(cluster) ? workersHere() : null;
    }

    /** Registers something to be closed with the engines. */
    public void own(Runnable closer) {
        closers.add(closer);
    }

    public boolean isResident() {
        return running == Cluster.EngineName.RESIDENT;
    }

    /** The engine that ran last. */
    String engineName() {
        return running.toString();
    }

    public void closeEngines() {
        closers.forEach(Runnable::run);
        closers.clear();
    }

    /** Computes the checksums on the executors if they read the files anyway and there are enough ranges for a job. */
    List<Long> checksums(List<Fingerprint.Range> ranges, boolean onExecutors) {
        return onExecutors && ranges.size() > 4
                ? Jobs.run(
                        context().parallelize(ranges.stream().map(Parcel::new).toList(), ranges.size()),
                        range -> range.value().checksum())
                : ranges.stream().map(Fingerprint.Range::checksum).toList();
    }

    @Nullable
    String master() {
        return context == null ? null : context.master();
    }

    /** Stops the context, if this session started it. */
    void stop() {
        if (own != null) {
            own.context().stop();
        }
    }

    /** Stops, and adds Spark's log to the folder. */
    public void keepLog(RunFolder folder) {
        if (own != null) {
            stop();
            try {
                folder.addLog(own.log().artifact());
            } catch (IOException full) {
                return; // the result, or the failure that is being reported, matters more
            }
        }
    }

    @Override
    public void close() {
        stop();
        closeEngines();
        if (own != null) {
            own.log().close();
        }
    }
}
