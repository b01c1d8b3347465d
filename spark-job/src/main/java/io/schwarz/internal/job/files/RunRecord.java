package io.schwarz.internal.job.files;

import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.solvers.schwarz.model.Iteration;
import java.io.Serializable;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A run as it is stored: the fields of its summary, and its history. */
public record RunRecord(Map<String, @Nullable Object> summary, List<Iteration> history) implements Serializable {
    private static final String FAILED = "failed";

    /** A case of a sweep that could not run. */
    public static RunRecord failure(String message) {
        return new RunRecord(new LinkedHashMap<>(Map.of("status", FAILED, "error", message)), List.of());
    }

    public String status() {
        return String.valueOf(summary.get("status"));
    }

    public boolean isSuccess() {
        return status().matches("converged|completed");
    }

    public boolean isFailure() {
        return status().equals(FAILED);
    }

    /** A field, where {@code seconds_solve} stands for {@code solve} in {@code seconds}. */
    public @Nullable Object field(String name) {
        return name.startsWith("seconds_")
                ? section("seconds").get(name.substring("seconds_".length()))
                : summary.get(name);
    }

    /** A field's number, or NaN. */
    public double number(String name) {
        return field(name) instanceof Number number ? number.doubleValue() : Double.NaN;
    }

    @SuppressWarnings("unchecked") // the keys of JSON are text
    public Map<String, @Nullable Object> section(String name) {
        return summary.get(name) instanceof Map<?, ?> section ? (Map<String, @Nullable Object>) section : Map.of();
    }

    public List<String> warnings() {
        return summary.get("warnings") instanceof Collection<?> all
                ? all.stream().map(String::valueOf).toList()
                : List.of();
    }

    private String count(String field, String noun) {
        return Numbers.count((long) number(field), noun);
    }

    /** The outcome in words. */
    public String sentence() {
        if (!summary.containsKey("iterations")) {
            return "Scored " + count("rows", "row") + ".";
        }
        String outcome = switch (status()) {
            case "converged" -> "Converged in ";
            case "completed" -> "Completed ";
            case "stalled" -> "Not converged: stalled after ";
            default -> "Not converged: stopped at the limit of ";
        };
        return outcome + count("iterations", "iteration") + " (" + count("unknowns", "unknown") + ", "
                + count("subdomains", "subdomain") + ", " + Numbers.rounded(number("seconds_solve"), 3) + " s).";
    }
}
