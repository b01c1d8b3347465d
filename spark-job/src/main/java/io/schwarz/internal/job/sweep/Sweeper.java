package io.schwarz.internal.job.sweep;

import io.schwarz.InputException;
import io.schwarz.internal.job.files.Inputs;
import io.schwarz.internal.job.files.Locations;
import io.schwarz.internal.job.files.RunRecord;
import io.schwarz.internal.job.run.Cluster;
import io.schwarz.internal.job.run.Job;
import io.schwarz.internal.job.run.Session;
import io.schwarz.internal.job.run.Workload;
import io.schwarz.internal.job.spark.Jobs;
import io.schwarz.internal.job.spark.Parcel;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/** Runs a plan's cases: the small ones side by side, each as one task, and the others in turn on the whole cluster. */
public final class Sweeper {
    /** Keeps the finished cases. A key stands for all of a case's options and input. */
    public interface Store {
        default @Nullable RunRecord find(String key) {
            return null;
        }

        /** Is told of every case as it ends, by one thread at a time. */
        default void put(String key, RunRecord run) {}
    }

    private final JavaSparkContext context;
    private final Plan plan;
    private final Store store;
    private final Inputs inputs;
    private final Map<Integer, Case.Outcome> outcomes = new ConcurrentHashMap<>();
    private final Map<Integer, String> keys = new HashMap<>();
    private final Map<Integer, Integer> coresOfSmall = new HashMap<>();

    public Sweeper(JavaSparkContext context, Plan plan, Store store) {
        this.context = context;
        this.plan = plan;
        this.store = store;
        this.inputs = Inputs.shared(Locations.settingsOf(context));
    }

    /** The cases, in the plan's order. */
    public List<RunRecord> run() {
        try {
            List<Integer> missing = IntStream.range(0, plan.varied().size())
                    .filter(this::isMissing)
                    .boxed()
                    .toList();
            Collection<List<Integer>> chains = plan.chains(missing);
            Broadcast<Parcel<Inputs>> sent =
                    context.broadcast(new Parcel<>(coresOfSmall.isEmpty() ? new Inputs(Map.of()) : inputs));
            try {
                for (int link = 0;
                        link < chains.stream().mapToInt(List::size).max().orElse(0);
                        link++) {
                    int at = link;
                    run(
                            chains.stream()
                                    .filter(chain -> chain.size() > at)
                                    .map(chain -> link(chain, at))
                                    .toList(),
                            sent);
                }
            } finally {
                sent.destroy(true);
            }
            return IntStream.range(0, plan.varied().size())
                    .mapToObj(
                            index -> Objects.requireNonNull(outcomes.get(index)).run())
                    .toList();
        } finally {
            inputs.release();
        }
    }

    private Session session(Job job) {
        return Session.on(context, Cluster.read(job.values()).engine());
    }

    /** Reads a case's input, unless another has, and looks for it in the store. */
    private boolean isMissing(int index) {
        Job job = plan.job(index);
        keys.put(index, new TreeMap<>(plan.varied().get(index)).toString());
        try (Session session = session(job)) {
            job.options();
            Workload workload = job.read(inputs, warning -> {});
            keys.merge(index, job.identity(workload, inputs, session).toString(), String::concat);
            RunRecord known = store.find(Objects.requireNonNull(keys.get(index)));
            if (known != null && !known.isFailure()) {
                finish(new Case.Outcome(index, known, new double[0]));
                return false;
            }
            workload.load(session, warning -> {});
            Cluster.EngineName engine = Cluster.read(job.values()).engine();
            if (workload.isSmall() && (engine == Cluster.EngineName.AUTO || engine == Cluster.EngineName.THREADS)) {
                coresOfSmall.put(index, session.cores());
            }
            return true;
        } catch (InputException e) {
            finish(Case.failed(index, e));
            return false;
        }
    }

    private Case link(List<Integer> chain, int at) {
        int index = chain.get(at);
        double[] start = new double[0];
        if (at > 0) {
            Case.Outcome last = Objects.requireNonNull(outcomes.get(chain.get(at - 1)));
            start = last.solution();
            outcomes.put(last.index(), new Case.Outcome(last.index(), last.run(), new double[0]));
        }
        return new Case(index, plan.job(index), start, coresOfSmall.getOrDefault(index, 0), at + 1 < chain.size());
    }

    private void run(List<Case> cases, Broadcast<Parcel<Inputs>> sent) {
        List<Parcel<Case>> small =
                cases.stream().filter(one -> one.cores() > 0).map(Parcel::new).toList();
        if (!small.isEmpty()) {
            Jobs.stream(
                    context.parallelize(small, small.size()),
                    one -> one.value().runInTask(sent.value().value()),
                    this::finish);
        }
        for (Case large : cases) {
            if (large.cores() == 0) {
                Case.Outcome outcome = large.run(() -> session(large.job()), inputs);
                context.sc().assertNotStopped();
                finish(outcome);
            }
        }
    }

    private void finish(Case.Outcome outcome) {
        store.put(Objects.requireNonNull(keys.get(outcome.index())), outcome.run());
        outcomes.put(outcome.index(), outcome);
    }
}
