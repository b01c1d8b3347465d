package io.schwarz.internal.job.files;

import io.schwarz.internal.solvers.driver.Result;
import io.schwarz.internal.solvers.problem.Splitting;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * summary.json: what ran and how it ended.
 *
 * @param result the name of the main file
 * @param options all options by their names on the command line
 */
public record Summary(
        String command,
        Result<?> outcome,
        Splitting splitting,
        String engine,
        String kernels,
        String result,
        Map<String, @Nullable Object> options,
        List<String> warnings) {
    /** The version of a run folder's format. */
    private static final int FORMAT = 1;

    /** The file, with the seconds as they are when it is written. */
    public Artifact artifact(Supplier<Map<String, Double>> seconds) {
        return new Artifact(
                RunFolder.SUMMARY,
                out -> out.write(Json.of(fields(seconds.get())).getBytes(StandardCharsets.UTF_8)));
    }

    private Map<String, @Nullable Object> fields(Map<String, Double> seconds) {
        Map<String, @Nullable Object> named = new LinkedHashMap<>();
        options.forEach((name, value) -> named.put(name.replace('-', '_'), value));
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        fields.put("format", FORMAT);
        fields.put("command", command);
        fields.put("method", outcome.options().method().toString());
        fields.put("status", outcome.status().toString());
        fields.put("objective", outcome.objective());
        fields.put("lower_bound", null);
        fields.put("error_estimate", outcome.error());
        fields.put("iterations", outcome.iterations());
        fields.put("unknowns", splitting.problem().unknowns());
        fields.put("subdomains", splitting.subdomains());
        fields.put("colours", splitting.colourCount());
        fields.put(
                "coarse_unknowns",
                Objects.equals(outcome.options().levels(), 1)
                        ? 0
                        : splitting.coarse().size());
        fields.put("engine", engine);
        fields.put("kernels", kernels);
        fields.put("result", result);
        fields.put("seconds", seconds);
        fields.put("options", named);
        fields.put("warnings", warnings);
        return fields;
    }
}
