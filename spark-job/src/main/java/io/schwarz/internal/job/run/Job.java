package io.schwarz.internal.job.run;

import io.schwarz.internal.datasets.io.OptionNames;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.job.files.Fingerprint;
import io.schwarz.internal.job.files.Inputs;
import io.schwarz.internal.job.files.RunRecord;
import io.schwarz.internal.job.files.Snapshot;
import io.schwarz.internal.job.spark.Replay;
import io.schwarz.internal.job.table.FrameTable;
import io.schwarz.internal.solvers.schwarz.driver.Driver;
import io.schwarz.internal.solvers.schwarz.model.Options;
import io.schwarz.internal.solvers.schwarz.model.Result;
import java.io.Serializable;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A solving command with the values that it was given.
 *
 * @param tolerance the default
 */
public record Job(String command, OptionValues values, double tolerance, Reader reader) implements Serializable {
    /** These options do not affect the iterates, so they may change when a run is resumed. */
    private static final Set<String> INCIDENTAL =
            Set.of("out", "overwrite", "resume", "checkpoint-every", "quiet", "master", "conf", "engine", "test");

    /** Reads a command's own options, and the files that need no Spark. */
    public interface Reader extends Serializable {
        Workload read(OptionValues values, Inputs inputs, Consumer<String> warnings);
    }

    /** A run that has written no files, with its solution if that is an array. */
    public record Done(RunRecord run, double[] solution) {}

    /** Makes the result of a run while its session is open. */
    private interface Ending<T> {
        T of(Workload.Solved solved, RunRecord run);
    }

    /** Runs it from a start, if there is one, on a session of its own. Its warnings pass through {@code wording}. */
    public Done run(Supplier<Session> sessions, Inputs inputs, double[] start, UnaryOperator<String> wording) {
        return run(
                sessions,
                inputs,
                start,
                wording,
                (solved, run) -> new Done(
                        run, solved.result().solution() instanceof double[] solution ? solution : new double[0]));
    }

    /** Runs it likewise, and returns the files that the command would write. */
    public Snapshot files(Supplier<Session> sessions, Inputs inputs) {
        return run(sessions, inputs, (products, run) -> {
            run.summary().put("result", products.files().get(0).path());
            return Snapshot.of(products.withRecord(run.history(), run::summary));
        });
    }

    /** Runs it likewise, and makes something of its products while the session is open. */
    public <T> T run(Supplier<Session> sessions, Inputs inputs, BiFunction<Workload.Products, RunRecord, T> use) {
        return run(
                sessions,
                inputs,
                new double[0],
                OptionNames::asFlags,
                (solved, run) -> use.apply(solved.products().get(), run));
    }

    private <T> T run(
            Supplier<Session> sessions,
            Inputs inputs,
            double[] start,
            UnaryOperator<String> wording,
            Ending<T> ending) {
        return Replay.of(
                () -> {
                    try (Session session = sessions.get()) {
                        return attempt(session, inputs, start, wording, ending);
                    }
                },
                () -> {});
    }

    private <T> T attempt(
            Session session, Inputs inputs, double[] start, UnaryOperator<String> wording, Ending<T> ending) {
        Set<String> warnings = new LinkedHashSet<>();
        long begun = System.nanoTime();
        Options options = options();
        Workload workload = read(inputs, warnings::add);
        workload.load(session, warnings::add);
        if (start.length > 0) {
            workload.startFrom(start);
        }
        long read = System.nanoTime();
        workload.pose(options, warnings::add);
        Supplier<Workload.Solved> finish = workload.solve(session, options, new Driver(row -> {}, read), warnings::add);
        Map<String, Double> seconds = new LinkedHashMap<>(Map.of("startup", 0.0));
        seconds.put("read", (read - begun) / 1e9);
        seconds.put("solve", (System.nanoTime() - read) / 1e9);
        Workload.Solved solved = finish.get();
        seconds.put("total", (System.nanoTime() - begun) / 1e9);
        return ending.of(
                solved,
                new RunRecord(
                        summary(solved, session, seconds, warnings, wording),
                        solved.result().history()));
    }

    public Options options() {
        return Options.read(values, tolerance);
    }

    public Workload read(Inputs inputs, Consumer<String> warnings) {
        return reader.read(values, inputs, warnings);
    }

    /** The same with some values replaced. */
    public Job with(Map<String, String> others) {
        return new Job(command, values.with(others), tolerance, reader);
    }

    /**
     * What identifies the problem: its options, with a fingerprint in place of each file. The method's options are left
     * out, because {@link Driver} compares those.
     */
    public Map<String, String> identity(Workload workload, Inputs inputs, Session session) {
        Map<String, String> identity = new TreeMap<>(Map.of("command", command));
        Set<String> compared = options().byName().keySet();
        for (String name : values.names()) {
            if (!INCIDENTAL.contains(name) && !compared.contains(name)) {
                identity.put(
                        name,
                        values.all(name).stream()
                                .map(text -> !workload.files().contains(text)
                                        ? text
                                        : inputs.once(
                                                List.of("fingerprint", text),
                                                () -> FrameTable.isNamedBy(text)
                                                        ? session.frame(text).fingerprint()
                                                        : Fingerprint.of(
                                                                inputs.location(text),
                                                                ranges -> session.checksums(
                                                                        ranges, workload.needsSpark()))))
                                .collect(Collectors.joining(" ")));
            }
        }
        return identity;
    }

    /** The fields of the summary of a run of it. */
    public Map<String, @Nullable Object> summary(
            Workload.Solved solved,
            Session session,
            Map<String, Double> seconds,
            Collection<String> warnings,
            UnaryOperator<String> wording) {
        Result<?> result = solved.result();
        warnings.addAll(result.choices().warnings());
        Verdict.looseness(result).ifPresent(warnings::add);
        Map<String, @Nullable Object> options = new LinkedHashMap<>();
        Stream.of(solved.options(), result.choices().byName())
                .forEach(some -> some.forEach((name, value) -> options.put(name.replace('-', '_'), value)));
        options.put("engine", session.engineName());
        if (solved.facts().containsKey("method")) {
            // No name on the command line stands for a solver that is its own method.
            options.put("method", result.choices().asked().method().toString());
        }
        Map<String, @Nullable Object> fields = new LinkedHashMap<>(Map.of("command", command));
        fields.put("method", result.choices().method().toString());
        fields.put("status", result.status().toString());
        fields.put("objective", result.objective());
        fields.put("lower_bound", result.lowerBound());
        fields.put("error_estimate", result.error());
        fields.put("solution_error", result.solutionError());
        fields.put("iterations", result.iterations());
        fields.put("unknowns", solved.unknowns());
        fields.put("subdomains", solved.subdomains());
        fields.putAll(solved.facts());
        fields.put("engine", session.engineName());
        fields.put("seconds", seconds);
        fields.put("options", options);
        fields.put("warnings", warnings.stream().map(wording).toList());
        return fields;
    }
}
