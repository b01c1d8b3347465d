package io.schwarz.internal.datasets.formula;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/** A function of position, parsed from text such as {@code 1 - 16*((x-0.5)^2 + (y-0.5)^2)}. It is never compiled. */
public final class Formula implements Serializable {
    private static final long serialVersionUID = 1;

    private final String origin;
    private final String text;
    private final Node root;
    private final int variables;

    private Formula(String origin, String text, List<String> variables) {
        this.variables = variables.size();
        this.origin = origin;
        this.text = text;
        this.root = new FormulaParser(toString(), text, variables).parse();
    }

    /**
     * Parses a text in x, y, z and any further variables. Errors begin with {@code origin}, such as the option that
     * gave it.
     */
    public static Formula parse(String origin, String text, String... further) {
        return new Formula(
                origin,
                text,
                Stream.concat(Stream.of("x", "y", "z"), Stream.of(further)).toList());
    }

    /**
     * Parses a text whose variables are x, y, z, the mesh's fields, and then the further ones. A field whose name is
     * reserved gets an underscore after it.
     */
    public static Formula parse(String origin, String text, List<String> fields, String... further) {
        return parse(
                origin,
                text,
                Stream.concat(
                                fields.stream()
                                        .map(name ->
                                                name.matches("[xyz]|u[xyz]?|pi|sin|cos|tan|exp|log|sqrt|abs|min|max")
                                                        ? name + "_"
                                                        : name),
                                Stream.of(further))
                        .toArray(String[]::new));
    }

    Node root() {
        return root;
    }

    int variables() {
        return variables;
    }

    /** The value at a point (x, y, z and any fields), which may be infinite. NaN is an error that says where. */
    public double at(double[] point) {
        double value = root.value(point);
        if (Double.isNaN(value)) {
            throw invalid(value, point, "it must be a number everywhere");
        }
        return value;
    }

    /** The value at a point (x, y, z), which must be finite. */
    public double finiteAt(double[] point) {
        double value = at(point);
        if (Double.isInfinite(value)) {
            throw invalid(value, point, "it must be finite");
        }
        return value;
    }

    /** The error for a value that breaks a rule. */
    public InputException invalid(double value, double[] point, String rule) {
        return new InputException(
                this + " is " + Numbers.brief(value) + " at " + Numbers.point(point) + ": " + rule + ".");
    }

    /** The text as it was typed. */
    public String text() {
        return text;
    }

    public boolean isConstant() {
        return root instanceof Node.Constant;
    }

    @Override
    public String toString() {
        return origin + " '" + (text.length() > 120 ? text.substring(0, 117) + "..." : text) + "'";
    }
}
