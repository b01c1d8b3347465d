package io.schwarz.internal.datasets.formula;

import io.schwarz.InputException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Recursive descent, with constants folded. As in mathematics, -x^2 is -(x^2) and 2^3^2 is 2^(3^2).
 *
 * <pre>{@code
 * comparison = sum [("<" | "<=" | ">" | ">=" | "==" | "!=") sum]
 * sum        = product {("+" | "-") product}
 * product    = signed {("*" | "/") signed}
 * signed     = ("+" | "-") signed | atom ["^" signed]
 * atom       = number | name | name "(" comparison {"," comparison} ")" | "(" comparison ")"
 * }</pre>
 */
final class FormulaParser {
    private static final int MAX_DEPTH = 200;
    private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
    private static final Pattern NAME = Pattern.compile("[A-Za-z_]\\w*");
    private static final Set<Operator> COMPARISONS = EnumSet.range(Operator.AT_MOST, Operator.GREATER);

    private final String description;
    private final String text;
    private final List<String> variables;
    private int position;
    private int depth;

    FormulaParser(String description, String text, List<String> variables) {
        this.description = description;
        // Text pasted from a paper or a word processor has these in place of - and a space.
        this.text = text.replace('\u2212', '-').replace('\u00a0', ' ');
        this.variables = variables;
    }

    Node parse() {
        Node node = comparison();
        if (!atEnd()) {
            throw error(text.charAt(position) == ')' ? "this ')' closes nothing" : missingOperator());
        }
        return node;
    }

    private Node comparison() {
        Node left = sum();
        Operator operator = takeAny(COMPARISONS);
        if (operator == null) {
            return left;
        }
        Node result = chain(List.of(operator), List.of(left, sum()));
        if (takeAny(COMPARISONS) != null) {
            throw error("comparisons do not chain; write (a < b) * (b < c)");
        }
        return result;
    }

    private Node sum() {
        return series(EnumSet.of(Operator.PLUS, Operator.MINUS), this::product);
    }

    private Node product() {
        return series(EnumSet.of(Operator.TIMES, Operator.OVER), this::signed);
    }

    private Node series(Set<Operator> allowed, Supplier<Node> operand) {
        List<Operator> operators = new ArrayList<>();
        List<Node> operands = new ArrayList<>(List.of(operand.get()));
        for (Operator next = takeAny(allowed); next != null; next = takeAny(allowed)) {
            operators.add(next);
            operands.add(operand.get());
        }
        return chain(operators, operands);
    }

    private Node signed() {
        if (++depth > MAX_DEPTH) {
            throw error("it is nested more than " + MAX_DEPTH + " deep");
        }
        Node node;
        if (take("-")) {
            node = chain(List.of(Operator.TIMES), List.of(new Node.Constant(-1), signed()));
        } else if (take("+")) {
            node = signed();
        } else {
            node = atom();
            if (take("^") || take("**")) {
                node = chain(List.of(Operator.POWER), List.of(node, signed()));
            }
        }
        depth--;
        return node;
    }

    private Node atom() {
        if (take("(")) {
            Node inner = comparison();
            close();
            return inner;
        }
        String number = take(NUMBER);
        if (number != null) {
            return new Node.Constant(Double.parseDouble(number));
        }
        String name = take(NAME);
        if (name == null) {
            throw error("a number, a name or '(' is expected");
        }
        return named(name);
    }

    private Node named(String written) {
        String name = written.toLowerCase(Locale.ROOT);
        if (variables.contains(name)) {
            return new Node.Variable(variables.indexOf(name));
        }
        if (name.equals("pi")) {
            return new Node.Constant(Math.PI);
        }
        if (name.equals("min") || name.equals("max")) {
            List<Node> arguments = arguments(name);
            if (arguments.size() < 2) {
                throw error(name + " takes two arguments or more");
            }
            Operator operator = name.equals("min") ? Operator.MIN : Operator.MAX;
            return chain(Collections.nCopies(arguments.size() - 1, operator), arguments);
        }
        for (UnaryFunction function : UnaryFunction.values()) {
            if (function.name().equalsIgnoreCase(name)) {
                List<Node> arguments = arguments(name);
                if (arguments.size() > 1) {
                    throw error(name + " takes one argument");
                }
                return folded(new Node.Call(function, arguments.get(0)), arguments);
            }
        }
        position -= written.length();
        throw error("'" + written + "' is unknown; the names are " + String.join(" ", variables)
                + " pi sin cos tan exp log sqrt abs min max");
    }

    private List<Node> arguments(String function) {
        if (!take("(")) {
            throw error("'(' is expected after " + function);
        }
        List<Node> arguments = new ArrayList<>();
        do {
            arguments.add(comparison());
        } while (take(","));
        close();
        return arguments;
    }

    private void close() {
        if (!take(")")) {
            throw error(atEnd() ? "a ')' is missing" : missingOperator());
        }
    }

    private String missingOperator() {
        return switch (text.charAt(position)) {
            case ',' -> "decimals are written with a point";
            case '=' -> "equality is written ==";
            default -> "an operator is expected: + - * / ^ or a comparison";
        };
    }

    private static Node chain(List<Operator> operators, List<Node> operands) {
        if (operators.isEmpty()) {
            return operands.get(0);
        }
        return folded(new Node.Chain(operators.toArray(Operator[]::new), operands.toArray(Node[]::new)), operands);
    }

    private static Node folded(Node node, List<Node> operands) {
        boolean constant = operands.stream().allMatch(Node.Constant.class::isInstance);
        return constant ? new Node.Constant(node.value(new double[0])) : node;
    }

    private @Nullable Operator takeAny(Set<Operator> operators) {
        for (Operator operator : operators) {
            if (take(operator.symbol)) {
                return operator;
            }
        }
        return null;
    }

    private boolean take(String symbol) {
        boolean found = !atEnd() && text.startsWith(symbol, position);
        position += found ? symbol.length() : 0;
        return found;
    }

    private @Nullable String take(Pattern pattern) {
        if (atEnd()) {
            return null;
        }
        Matcher matcher = pattern.matcher(text).region(position, text.length());
        if (!matcher.lookingAt()) {
            return null;
        }
        position = matcher.end();
        return matcher.group();
    }

    /** Skips spaces, and says whether that was all. */
    private boolean atEnd() {
        while (position < text.length() && Character.isWhitespace(text.charAt(position))) {
            position++;
        }
        return position == text.length();
    }

    private InputException error(String cause) {
        String place = atEnd() ? "at its end" : "at character " + (position + 1);
        return new InputException(description + " is not a formula: " + place + ", " + cause + ".");
    }
}
