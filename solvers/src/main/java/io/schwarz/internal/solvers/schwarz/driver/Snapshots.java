package io.schwarz.internal.solvers.schwarz.driver;

import io.schwarz.internal.partitioners.subdomain.Layout;
import io.schwarz.internal.solvers.schwarz.engine.VectorStore;
import io.schwarz.internal.solvers.schwarz.method.Setting;
import io.schwarz.internal.solvers.schwarz.model.Choices;
import io.schwarz.internal.solvers.schwarz.model.Iteration;
import io.schwarz.internal.solvers.schwarz.model.Options;
import io.schwarz.internal.solvers.schwarz.space.Iterates;
import io.schwarz.internal.solvers.schwarz.space.SavedState;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Turns a run's saved into a checkpoint, and back. A vector with several names is stored once. */
final class Snapshots {
    /** These change only the later steps. Their defaults differ between releases, so they must match only if they are given. */
    private static final List<Setting<?>> STEP_SETTINGS = List.of(Setting.MEMORY, Setting.BATCH);

    private Snapshots() {}

    /** A run may go on to another end, so the options that only stop it are left out. */
    static Map<String, String> deciding(Choices options) {
        Map<String, String> deciding = new TreeMap<>();
        options.byName().forEach((name, value) -> {
            if (value != null && !name.equals("tolerance") && !name.equals("max-iterations")) {
                deciding.put(name, value.toString());
            }
        });
        return deciding;
    }

    static <V> Map<String, List<VectorStore.Part>> store(SavedState<V> saved, Iterates<V> vectors, VectorStore store) {
        Map<V, List<VectorStore.Part>> stored = new IdentityHashMap<>();
        Map<String, List<VectorStore.Part>> parts = new TreeMap<>();
        saved.vectors()
                .forEach((name, vector) ->
                        parts.put(name, stored.computeIfAbsent(vector, v -> vectors.store(v, store))));
        return parts;
    }

    /** The options whose defaults have changed. A migrated iterate suits any subdomains, unless the bounds are split among them. */
    static Set<String> changedSinceFormat1(Options asked, boolean migrated) {
        boolean open = asked.layout().equals(Layout.AUTOMATIC) && !asked.has(Setting.CONSTRAINTS);
        return !migrated
                ? Set.of("memory")
                : open ? Set.of("levels", "proximal", "subdomains", "overlap") : Set.of("levels", "proximal");
    }

    /** Refuses a checkpoint of other options, but for those that are named. */
    static void requireSame(Checkpoints source, Checkpoint checkpoint, Choices options, Set<String> free) {
        Map<String, String> now = deciding(options);
        for (String name : options.byName().keySet()) {
            boolean open = STEP_SETTINGS.stream()
                    .anyMatch(setting ->
                            setting.name().equals(name) && !options.asked().has(setting));
            if (!open
                    && !free.contains(name)
                    && !Objects.equals(checkpoint.options().get(name), now.get(name))) {
                throw source.mismatch(name, checkpoint.options().get(name), now.get(name));
            }
        }
    }

    static <V> SavedState<V> fetch(Checkpoints source, Checkpoint checkpoint, Iterates<V> vectors) {
        Map<List<VectorStore.Part>, V> fetched = new HashMap<>();
        SavedState<V> saved = new SavedState<>(checkpoint.numbers(), new TreeMap<>());
        checkpoint
                .vectors()
                .forEach((name, parts) -> saved.putVector(
                        name, fetched.computeIfAbsent(parts, some -> vectors.fetch(some, source.vectorStore()))));
        return saved;
    }

    static double[] flat(List<Iteration> history) {
        return history.stream()
                .flatMapToDouble(row -> DoubleStream.of(
                        row.objective(),
                        row.lowerBound(),
                        row.error(),
                        row.step(),
                        row.restarted() ? 1 : 0,
                        row.seconds()))
                .toArray();
    }

    static List<Iteration> history(double[] flat) {
        return IntStream.iterate(0, at -> at < flat.length, at -> at + 6)
                .mapToObj(at -> new Iteration(
                        at / 6, flat[at], flat[at + 1], flat[at + 2], flat[at + 3], flat[at + 4] != 0, flat[at + 5]))
                .toList();
    }
}
