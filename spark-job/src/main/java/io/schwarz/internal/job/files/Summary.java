package io.schwarz.internal.job.files;

import io.schwarz.internal.solvers.driver.Result;
import io.schwarz.internal.solvers.engine.Engine;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** summary.json: what ran and how it ended. */
public final class Summary {
    /** The version of a run folder's format. */
    private static final int FORMAT = 1;

    private Summary() {}

    /** The file, with its fields as they are when it is written. */
    public static Artifact of(String command, Supplier<Map<String, ?>> fields) {
        return new Artifact(RunFolder.SUMMARY, out -> {
            Map<String, @Nullable Object> all = new LinkedHashMap<>();
            all.put("format", FORMAT);
            all.put("command", command);
            all.putAll(fields.get());
            out.write(Json.of(all).getBytes(StandardCharsets.UTF_8));
        });
    }

    /** The fields that every solving command has. */
    public static Map<String, @Nullable Object> fields(Result<?> result) {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        fields.put("method", result.options().method().toString());
        fields.put("status", result.status().toString());
        fields.put("objective", result.objective());
        fields.put("lower_bound", result.lowerBound());
        fields.put("error_estimate", result.error());
        fields.put("iterations", result.iterations());
        return fields;
    }

    /** The fields of a problem in subdomains. */
    public static Map<String, @Nullable Object> facts(Engine<?> engine, Result<?> result) {
        Map<String, @Nullable Object> facts = new LinkedHashMap<>();
        facts.put("colours", engine.splitting().colourCount());
        facts.put(
                "coarse_unknowns",
                Objects.equals(result.options().levels(), 1)
                        ? 0
                        : engine.splitting().coarse().size());
        facts.put("kernels", engine.kernels());
        return facts;
    }
}
