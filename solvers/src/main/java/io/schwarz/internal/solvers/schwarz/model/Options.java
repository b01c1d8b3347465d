package io.schwarz.internal.solvers.schwarz.model;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.OptionNames;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.mesh.Shapes;
import io.schwarz.internal.partitioners.subdomain.Layout;
import io.schwarz.internal.solvers.schwarz.method.MethodName;
import io.schwarz.internal.solvers.schwarz.method.Setting;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The options as the user gave them. A model makes the choices that they leave open.
 *
 * @param settings the text of each {@link Setting} that was given
 * @param tolerance the relative error in the objective; 0 asks for exactly {@code maxIterations}
 * @param fewestSubdomains how many subdomains a mesh, a graph or an image gets at least, if their number is left open
 */
public record Options(
        MethodName method,
        Layout layout,
        OptionValues settings,
        double tolerance,
        @Nullable Integer maxIterations,
        int fewestSubdomains) {
    /** On one subdomain all methods coincide, and a randomized one has nothing to draw. So a named method gets this many. */
    private static final int SEVERAL = 4;

    public Options {
        Setting.ALL.forEach(setting -> setting.in(settings));
        Setting.checked("tolerance", tolerance, "at least 0 and below 1", x -> x >= 0 && x < 1);
        Setting.checked("max-iterations", maxIterations, "at least 0", n -> n >= 0);
        if (tolerance == 0 && maxIterations == null) {
            throw new InputException("Option `tolerance=0` never stops by itself. Give option `max-iterations` too.");
        }
    }

    public Options(
            MethodName method,
            Layout layout,
            OptionValues settings,
            double tolerance,
            @Nullable Integer maxIterations) {
        this(method, layout, settings, tolerance, maxIterations, method == MethodName.AUTO ? 1 : SEVERAL);
    }

    /** Reads its options from the values, which are named as on the command line but without dashes. */
    public static Options read(OptionValues values, double defaultTolerance) {
        List<Integer> counts = counts(values.text("subdomains"));
        return new Options(
                Objects.requireNonNullElse(values.choice("method", MethodName.values()), MethodName.AUTO),
                new Layout(counts, values.whole("overlap"), values.choice("decomposition", Layout.Kind.values())),
                values,
                Objects.requireNonNullElse(values.number("tolerance"), defaultTolerance),
                values.whole("max-iterations"));
    }

    private static List<Integer> counts(@Nullable String subdomains) {
        return subdomains == null
                ? List.of()
                : Arrays.stream(Shapes.parse(OptionNames.subject("subdomains"), subdomains, "N, AxB or AxBxC"))
                        .boxed()
                        .toList();
    }

    /**
     * The options for going on from a checkpoint that recorded these. Earlier releases left a small problem whole under
     * every method, and such a run must keep its subdomains.
     */
    public Options resuming(Map<String, String> recorded) {
        double before = new Layout(counts(recorded.get("subdomains")), null).total();
        return new Options(
                method, layout, settings, tolerance, maxIterations, (int) Math.min(fewestSubdomains, before));
    }

    /** The layout to split a problem by, which is the one asked for with the fewest subdomains that the method needs. */
    public Layout layoutForMethod() {
        return new Layout(layout.counts(), layout.overlap(), layout.kind(), fewestSubdomains);
    }

    public boolean isAutomatic() {
        return method == MethodName.AUTO;
    }

    /** Whether neither a method nor any of a method's settings was given. */
    public boolean leavesMethodOpen() {
        return isAutomatic() && Setting.ALL.stream().noneMatch(this::has);
    }

    /** The method that was asked for, or else the one that a model advises. */
    public MethodName methodOr(MethodName advised) {
        return isAutomatic() ? advised : method;
    }

    public boolean has(Setting<?> setting) {
        return setting.in(settings) != null;
    }

    /** The values by the names that {@link #read} takes, as numbers or text; null if one was not given. */
    public Map<String, @Nullable Object> byName() {
        return byName(method, layout, setting -> setting.in(settings));
    }

    Map<String, @Nullable Object> byName(
            MethodName runs, Layout subdomains, Function<Setting<?>, @Nullable Object> lookUp) {
        Map<String, @Nullable Object> values = new LinkedHashMap<>();
        values.put("method", runs.toString());
        values.put("subdomains", subdomains.counts().isEmpty() ? null : subdomains.toString());
        values.put("overlap", subdomains.overlap());
        values.put("decomposition", Objects.toString(subdomains.kind(), null));
        for (Setting<?> setting : Setting.ALL) {
            Object value = lookUp.apply(setting);
            boolean isText = value != null && !(value instanceof Number || value instanceof Boolean);
            values.put(setting.name(), isText ? OptionValues.spelling(Objects.requireNonNull(value)) : value);
        }
        values.put("tolerance", tolerance);
        values.put("max-iterations", maxIterations);
        return values;
    }
}
