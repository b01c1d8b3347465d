package io.schwarz.internal.job.run;

import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.job.files.Fingerprint;
import io.schwarz.internal.job.files.Inputs;
import io.schwarz.internal.solvers.driver.Options;
import io.schwarz.internal.solvers.driver.Result;
import java.io.Serializable;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A solving command with the values that it was given.
 *
 * @param tolerance the default
 */
public record Job(String command, OptionValues values, double tolerance, Reader reader) implements Serializable {
    /** These say where a run goes and when it ends, and have no say in its iterates. */
    private static final Set<String> INCIDENTAL =
            Set.of("out", "overwrite", "resume", "checkpoint-every", "quiet", "master", "conf", "engine", "test");

    /** Reads a command's own options, and the files that need no Spark. */
    public interface Reader extends Serializable {
        Workload read(OptionValues values, Inputs inputs, Consumer<String> warnings);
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

    /** The problem that it poses, with a fingerprint for each file. The driver compares the method's options. */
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
                                                () -> Fingerprint.of(
                                                        inputs.location(text),
                                                        inputs,
                                                        ranges -> session.checksums(ranges, workload.needsSpark()))))
                                .collect(Collectors.joining(" ")));
            }
        }
        return identity;
    }

    /** The fields of the summary of a run of it. */
    public Map<String, @Nullable Object> summary(
            Workload.Solved solved, Session session, Map<String, Double> seconds, Collection<String> warnings) {
        Result<?> result = solved.result();
        Map<String, @Nullable Object> options = new LinkedHashMap<>();
        Stream.of(solved.options(), result.options().byName())
                .forEach(some -> some.forEach((name, value) -> options.put(name.replace('-', '_'), value)));
        options.put("engine", session.engineName());
        Map<String, @Nullable Object> fields = new LinkedHashMap<>(Map.of("command", command));
        fields.put("method", result.options().method().toString());
        fields.put("status", result.status().toString());
        fields.put("objective", result.objective());
        fields.put("lower_bound", result.lowerBound());
        fields.put("error_estimate", result.error());
        fields.put("iterations", result.iterations());
        fields.put("unknowns", solved.unknowns());
        fields.put("subdomains", solved.subdomains());
        fields.putAll(solved.facts());
        fields.put("engine", session.engineName());
        fields.put("seconds", seconds);
        fields.put("options", options);
        fields.put("warnings", warnings);
        return fields;
    }
}
