package io.schwarz.internal.job.qp;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.matrix.MatrixFile;
import io.schwarz.internal.datasets.table.Cells;
import io.schwarz.internal.solvers.graph.Fault;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The options of {@code qp} that need no file. */
record QpOptions(OptionValues values, double l1) {
    /** The options that may name a table of values for the unknowns. */
    static final List<String> TABLES = List.of("rhs", "known", "lower", "upper");

    static QpOptions of(OptionValues values) {
        double l1 = Objects.requireNonNullElse(values.number("l1"), 0.0);
        if (!(l1 >= 0 && Double.isFinite(l1))) {
            throw OptionValues.invalid("l1", "at least 0", Numbers.brief(l1));
        }
        return new QpOptions(values, l1);
    }

    String matrix() {
        return Objects.requireNonNull(values.text("matrix"));
    }

    boolean laplacian() {
        return values.flag("laplacian");
    }

    /** The path that an option gives, or null if it is left out or is a bound's number. */
    @Nullable
    String path(String name) {
        String text = values.text(name);
        return text == null || (name.matches("lower|upper") && !Double.isNaN(bound(name))) ? null : text;
    }

    /** A bound that holds for all unknowns, or NaN if it is a path. */
    double bound(String name) {
        String text = values.text(name);
        double number = text == null ? none(name) : Cells.number(text, false);
        if (text != null && Double.isNaN(number) && !Double.isNaN(Cells.number(text, true))) {
            throw OptionValues.invalid(name, "a number with a decimal point, or a file", text);
        }
        return number;
    }

    /** The bound of the unknowns that no table lists. */
    double common(String name) {
        return path(name) == null ? bound(name) : none(name);
    }

    private static double none(String bound) {
        return bound.equals("lower") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }

    boolean hasBounds() {
        return values.text("lower") != null || values.text("upper") != null || l1 > 0;
    }

    /** The first option that needs numbered rows, which only Matrix Market files have. */
    Optional<String> numbered() {
        return Stream.of("at-least", "equal", "least-squares")
                .filter(name -> name.equals("least-squares")
                        ? values.flag(name)
                        : !values.all(name).isEmpty())
                .findFirst();
    }

    /** Whether the minimum solves A x = b. */
    boolean isLinear() {
        return !hasBounds() && numbered().isEmpty();
    }

    /** The bounds of a matrix's unknowns, from those of each. */
    Bounds bounds(MatrixFile matrix, Function<String, double[]> each) {
        if (!hasBounds()) {
            return Bounds.NONE;
        }
        Bounds bounds =
                new Bounds(each.apply("lower"), each.apply("upper"), filled(l1 == 0 ? 0 : matrix.columns(), l1));
        for (int i = 0; i < bounds.lower().length; i++) {
            Optional<String> fault = crossed(bounds.lower()[i], bounds.upper()[i]);
            if (fault.isPresent()) {
                throw new InputException(
                        fault.get().replace(Fault.ID, matrix.ids().of(i)));
            }
        }
        return bounds;
    }

    /** The text of a {@link Fault}, if no number is within an unknown's bounds. */
    static Optional<String> crossed(double lower, double upper) {
        return upper - lower >= 0
                ? Optional.empty()
                : Optional.of("--lower is above --upper for unknown " + Fault.ID + ", at " + Numbers.brief(lower)
                        + " and " + Numbers.brief(upper) + ", so no x satisfies both.");
    }

    static double[] filled(int length, double value) {
        double[] all = new double[length];
        Arrays.fill(all, value);
        return all;
    }

    /** As the summary gives them. */
    Map<String, @Nullable Object> byName() {
        Map<String, @Nullable Object> options = new LinkedHashMap<>();
        Stream.of("matrix", "rhs", "lower", "upper").forEach(name -> options.put(name, values.text(name)));
        Stream.of("at-least", "equal")
                .forEach(name -> options.put(name, values.all(name).isEmpty() ? null : values.all(name)));
        options.put("l1", l1);
        options.put("least-squares", values.flag("least-squares"));
        options.put("laplacian", laplacian());
        options.put("known", values.text("known"));
        return options;
    }
}
