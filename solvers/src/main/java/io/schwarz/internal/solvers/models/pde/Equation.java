package io.schwarz.internal.solvers.models.pde;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.formula.Formula;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.io.OptionNames;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.mesh.Domain;
import java.io.Serializable;
import java.util.ArrayList;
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
 * The integrand a/s |grad u|^s + V(u) - f u, with its boundary conditions and obstacles.
 *
 * @param exponent s
 * @param sources f on groups of cells, after the one for all other cells
 * @param coefficients a on groups of cells; it is 1 where none is given
 * @param boundary the Dirichlet values of u on groups of nodes
 * @param natural the Neumann and Robin conditions
 * @param density W(x, u, grad u), in place of the power
 * @param potential V(x, u), with a density
 */
public record Equation(
        Kind kind,
        double exponent,
        List<Assignment> sources,
        List<Assignment> coefficients,
        List<Assignment> boundary,
        NaturalConditions natural,
        @Nullable Formula lower,
        @Nullable Formula upper,
        @Nullable Formula density,
        @Nullable Formula potential)
        implements Serializable {
    /** The equations by name. Ginzburg-Landau has the potential u^4 / 4, and the user types a quasilinear one. */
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

    /** The energy h/2 (u - ambient)^2 - g u on groups of facets, by its g, h and ambient. */
    public record NaturalConditions(List<Assignment> flux, List<Assignment> transfer, List<Assignment> ambient)
            implements Serializable {
        boolean isEmpty() {
            return flux.isEmpty() && transfer.isEmpty();
        }
    }

    /**
     * A formula on one group, or on everything if it names none. Where two overlap, one with a group wins over one
     * without, and otherwise the later one wins.
     */
    public record Assignment(@Nullable String group, Formula formula) implements Serializable {
        /** Reads EXPR or GROUP:EXPR. */
        static Assignment parse(String option, String text, List<String> fields) {
            int colon = text.lastIndexOf(':');
            return new Assignment(
                    colon < 0 ? null : text.substring(0, colon).strip(),
                    Formula.parse(option, text.substring(colon + 1), fields));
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
            throw new InputException("Option `exponent` must be greater than 1, but is " + Numbers.brief(exponent)
                    + ": the energy is strictly convex only for s > 1.");
        }
    }

    /** Reads the options of {@code solve} that describe the equation. Formulas may name the fields of the mesh. */
    public static Equation read(OptionValues values, List<String> fields, Consumer<String> warnings) {
        String name = values.text("problem");
        Kind kind = Arrays.stream(Kind.values())
                .filter(known -> known.toString().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new InputException("There is no problem '" + name
                        + "'. The problems are poisson, s-laplace, ginzburg-landau and quasilinear."));
        Double exponent = values.number("exponent");
        if (exponent != null && kind != Kind.S_LAPLACE) {
            warnings.accept("Option `exponent` has no effect on " + kind + ".");
        }
        boolean typed = kind == Kind.QUASILINEAR;
        if (typed && values.text("density") == null) {
            throw new InputException(
                    "quasilinear needs option `density`, a formula in x y z u ux uy uz such as 'sqrt(1+ux^2+uy^2)'.");
        }
        Stream.of("density", "potential")
                .filter(option -> !typed && values.text(option) != null)
                .forEach(option -> warnings.accept(OptionNames.subject(option) + " has no effect on " + kind + "."));
        NaturalConditions natural = new NaturalConditions(
                assignments(values, "flux", fields),
                assignments(values, "transfer", fields),
                assignments(values, "ambient", fields));
        if (natural.transfer.isEmpty() && !natural.ambient.isEmpty()) {
            warnings.accept("Option `ambient` has no effect without option `transfer`.");
        }
        if (Stream.of(
                        assignments(values, "boundary", fields),
                        Stream.concat(natural.flux.stream(), natural.transfer.stream())
                                .toList())
                .allMatch(some -> some.stream().anyMatch(one -> one.group == null))) {
            warnings.accept(
                    "Option `flux` or option `transfer` without a group has no effect beside option `boundary` without one.");
        }
        List<Assignment> sources = new ArrayList<>(assignments(values, "source", fields, "1"));
        Assignment everywhere = sources.stream()
                .filter(source -> source.group == null)
                .reduce((earlier, later) -> later)
                .orElse(Assignment.parse(OptionNames.subject("source"), "0", fields));
        sources.removeIf(source -> source.group == null);
        sources.add(0, everywhere);
        return new Equation(
                kind,
                kind == Kind.S_LAPLACE ? Objects.requireNonNullElse(exponent, 4.0) : 2,
                sources,
                assignments(values, "coefficient", fields, "1"),
                natural.isEmpty()
                        ? assignments(values, "boundary", fields, "0")
                        : assignments(values, "boundary", fields),
                natural,
                formula(values, "lower", fields),
                formula(values, "upper", fields),
                typed ? formula(values, "density", fields, "u", "ux", "uy", "uz") : null,
                typed ? formula(values, "potential", fields, "u") : null);
    }

    private static List<Assignment> assignments(
            OptionValues values, String name, List<String> fields, String... otherwise) {
        List<String> texts = values.all(name).isEmpty() ? List.of(otherwise) : values.all(name);
        return texts.stream()
                .map(text -> Assignment.parse(OptionNames.subject(name), text, fields))
                .toList();
    }

    private static @Nullable Formula formula(
            OptionValues values, String name, List<String> fields, String... variables) {
        String text = values.text(name);
        return text == null ? null : Formula.parse(OptionNames.subject(name), text, fields, variables);
    }

    /** The values by the names that {@link #read} takes. */
    public Map<String, @Nullable Object> byName() {
        Map<String, @Nullable Object> values = new LinkedHashMap<>();
        values.put("problem", kind.toString());
        values.put("exponent", kind == Kind.S_LAPLACE ? exponent : null);
        values.put("density", density == null ? null : density.text());
        values.put("potential", potential == null ? null : potential.text());
        values.put("source", sources.get(0).toString());
        values.put("sources", texts(sources.subList(1, sources.size())));
        values.put("coefficient", texts(coefficients));
        values.put("boundary", texts(boundary));
        values.put("flux", texts(natural.flux));
        values.put("transfer", texts(natural.transfer));
        values.put("ambient", texts(natural.ambient));
        values.put("lower", lower == null ? null : lower.text());
        values.put("upper", upper == null ? null : upper.text());
        return values;
    }

    private static List<String> texts(List<Assignment> assignments) {
        return assignments.stream().map(Assignment::toString).toList();
    }

    boolean hasPotential() {
        return isQuartic() || potential != null;
    }

    boolean isQuartic() {
        return kind == Kind.GINZBURG_LANDAU;
    }

    /** The typed density, in the components that a gradient has on this domain. */
    @Nullable
    Integrand densityOn(Domain domain) {
        return density == null
                ? null
                : new Integrand(density, domain, domain.boundingBox()[0][2] == domain.boundingBox()[1][2] ? 2 : 3);
    }
}
