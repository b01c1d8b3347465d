package io.schwarz.internal.solvers.pde;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.formula.Formula;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.mesh.Domain;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The integrand a/s |grad u|^s + V(u) - f u, with its boundary values and obstacles.
 *
 * @param density W(x, grad u), in place of the power
 * @param potential V(x, u), with a density
 * @param exponent s
 * @param coefficients a on groups of cells; it is 1 where none is given
 * @param boundary u on groups of nodes
 */
public record Equation(
        Kind kind,
        double exponent,
        Formula source,
        List<Assignment> coefficients,
        List<Assignment> boundary,
        @Nullable Formula lower,
        @Nullable Formula upper,
        @Nullable Formula density,
        @Nullable Formula potential)
        implements Serializable {
    /** The equations by name. The third has the potential u^4 / 4, and the last is typed. */
    public enum Kind {
        POISSON,
        S_LAPLACE,
        GINZBURG_LANDAU,
        QUASILINEAR;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /** A formula on one group, or with no group on everything. Where two overlap, a group wins, and then the later. */
    public record Assignment(@Nullable String group, Formula formula) implements Serializable {
        /** Reads EXPR or GROUP:EXPR. */
        static Assignment parse(String option, String text) {
            int colon = text.lastIndexOf(':');
            return new Assignment(
                    colon < 0 ? null : text.substring(0, colon).strip(),
                    Formula.parse(option, text.substring(colon + 1)));
        }

        /** The assignments in the order in which they overwrite each other. */
        static List<Assignment> byPrecedence(List<Assignment> assignments) {
            return assignments.stream()
                    .sorted(Comparator.comparing(assignment -> assignment.group != null))
                    .toList();
        }

        @Override
        public String toString() {
            return (group == null ? "" : group + ":") + formula.text();
        }
    }

    public Equation {
        if (!(exponent > 1 && Double.isFinite(exponent))) {
            throw new InputException("--exponent must be greater than 1, but is " + Numbers.brief(exponent)
                    + ": the energy is strictly convex only for s > 1.");
        }
    }

    /** Reads the options of {@code solve} that describe the equation. */
    public static Equation read(OptionValues values, Consumer<String> warnings) {
        String name = values.text("problem");
        Kind kind = Arrays.stream(Kind.values())
                .filter(known -> known.toString().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new InputException("There is no problem '" + name
                        + "'. The problems are poisson, s-laplace, ginzburg-landau and quasilinear."));
        Double exponent = values.number("exponent");
        if (exponent != null && kind != Kind.S_LAPLACE) {
            warnings.accept("--exponent has no effect on " + kind + ".");
        }
        boolean typed = kind == Kind.QUASILINEAR;
        if (typed && values.text("density") == null) {
            throw new InputException(
                    "quasilinear needs --density, a formula in x y z ux uy uz such as 'sqrt(1+ux^2+uy^2)'.");
        }
        Stream.of("density", "potential")
                .filter(option -> !typed && values.text(option) != null)
                .forEach(option -> warnings.accept("--" + option + " has no effect on " + kind + "."));
        return new Equation(
                kind,
                kind == Kind.S_LAPLACE ? Objects.requireNonNullElse(exponent, 4.0) : 2,
                Formula.parse("--source", Objects.requireNonNullElse(values.text("source"), "1")),
                assignments(values, "coefficient", "1"),
                assignments(values, "boundary", "0"),
                formula(values, "lower"),
                formula(values, "upper"),
                typed ? formula(values, "density", "ux", "uy", "uz") : null,
                typed ? formula(values, "potential", "u") : null);
    }

    private static List<Assignment> assignments(OptionValues values, String name, String otherwise) {
        List<String> texts = values.all(name).isEmpty() ? List.of(otherwise) : values.all(name);
        return texts.stream().map(text -> Assignment.parse("--" + name, text)).toList();
    }

    private static @Nullable Formula formula(OptionValues values, String name, String... variables) {
        String text = values.text(name);
        return text == null ? null : Formula.parse("--" + name, text, variables);
    }

    /** The values by the names that {@link #read} takes. */
    public Map<String, @Nullable Object> byName() {
        Map<String, @Nullable Object> values = new LinkedHashMap<>();
        values.put("problem", kind.toString());
        values.put("exponent", kind == Kind.S_LAPLACE ? exponent : null);
        values.put("density", density == null ? null : density.text());
        values.put("potential", potential == null ? null : potential.text());
        values.put("source", source.text());
        values.put(
                "coefficient", coefficients.stream().map(Assignment::toString).toList());
        values.put("boundary", boundary.stream().map(Assignment::toString).toList());
        values.put("lower", lower == null ? null : lower.text());
        values.put("upper", upper == null ? null : upper.text());
        return values;
    }

    boolean isQuartic() {
        return kind == Kind.GINZBURG_LANDAU;
    }

    /** The typed density, in the components that a gradient has on this domain. */
    @Nullable
    Integrand densityOn(Domain domain) {
        return density == null
                ? null
                : new Integrand(density, domain.boundingBox()[0][2] == domain.boundingBox()[1][2] ? 2 : 3);
    }
}
