package io.schwarz.internal.datasets.formula;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Formulas as an expression graph in topological order, with constants folded and common subexpressions shared.
 * Derivatives are added to it symbolically.
 */
final class Expressions {
    /** A variable, a constant, or a function of the earlier steps a and b. */
    record Step(@Nullable Operator operator, @Nullable UnaryFunction function, int a, int b, double constant) {
        boolean isConstant() {
            return a < 0 && b < 0;
        }
    }

    final List<Step> steps = new ArrayList<>();
    private final Map<Step, Integer> known = new HashMap<>();

    /** The variables are the first steps. */
    Expressions(int variables) {
        IntStream.range(0, variables).forEach(v -> add(new Step(null, null, -1, v, 0)));
    }

    private int add(Step step) {
        return known.computeIfAbsent(step, fresh -> {
            steps.add(fresh);
            return steps.size() - 1;
        });
    }

    int of(Node node) {
        if (node instanceof Node.Constant constant) {
            return number(constant.number());
        }
        if (node instanceof Node.Variable variable) {
            return variable.index();
        }
        if (node instanceof Node.Call call) {
            return call(call.function(), of(call.argument()));
        }
        Node.Chain chain = (Node.Chain) node;
        int value = of(chain.operands()[0]);
        for (int i = 0; i < chain.operators().length; i++) {
            value = apply(chain.operators()[i], value, of(chain.operands()[i + 1]));
        }
        return value;
    }

    private int number(double value) {
        return add(new Step(null, null, -1, -1, value));
    }

    /** A step's value if it is constant, and else NaN. */
    double constant(int step) {
        return steps.get(step).isConstant() ? steps.get(step).constant : Double.NaN;
    }

    private int call(UnaryFunction function, int a) {
        if (function == UnaryFunction.SQRT) {
            return power(a, 0.5);
        }
        return steps.get(a).isConstant() ? number(function.apply(constant(a))) : add(new Step(null, function, a, a, 0));
    }

    private int apply(Operator operator, int a, int b) {
        if (steps.get(a).isConstant() && steps.get(b).isConstant()) {
            return number(operator.apply(constant(a), constant(b)));
        }
        return switch (operator) {
            case PLUS -> plus(a, b);
            case TIMES -> times(a, b);
            case MINUS -> constant(b) == 0 ? a : add(new Step(operator, null, a, b, 0));
            case OVER ->
                steps.get(b).isConstant()
                        ? times(a, number(1 / constant(b)))
                        : constant(a) == 0 ? a : add(new Step(operator, null, a, b, 0));
            case POWER ->
                steps.get(b).isConstant()
                        ? power(a, constant(b))
                        : call(UnaryFunction.EXP, times(b, call(UnaryFunction.LOG, a)));
            default -> add(new Step(operator, null, a, b, 0));
        };
    }

    private int plus(int a, int b) {
        return constant(a) == 0 ? b : constant(b) == 0 ? a : commuting(Operator.PLUS, a, b);
    }

    private int times(int a, int b) {
        return constant(a) == 0 || constant(b) == 1
                ? a
                : constant(b) == 0 || constant(a) == 1 ? b : commuting(Operator.TIMES, a, b);
    }

    private int commuting(Operator operator, int a, int b) {
        return steps.get(a).isConstant() && steps.get(b).isConstant()
                ? number(operator.apply(constant(a), constant(b)))
                : add(new Step(operator, null, Math.min(a, b), Math.max(a, b), 0));
    }

    /**
     * Whole powers are products. A power of a root is one power, whose derivative is finite at 0 where it should be.
     */
    private int power(int a, double p) {
        Step base = steps.get(a);
        if (base.isConstant() || p == 0) {
            return number(Math.pow(constant(a), p));
        }
        if (base.operator == Operator.POWER && constant(base.b) % 1 != 0) {
            return power(base.a, p * constant(base.b));
        }
        if (p % 1 == 0 && p > 0 && p <= 32) {
            int half = p == 1 ? number(1) : power(a, Math.floor(p / 2));
            return times(times(half, half), p % 2 == 1 ? a : number(1));
        }
        return add(new Step(Operator.POWER, null, a, number(p), 0));
    }

    /** Adds the derivative of a step with respect to a variable, and returns the step that holds it. */
    int derivative(int step, int variable) {
        int[] d = new int[step + 1];
        for (int i = 0; i <= step; i++) {
            Step s = steps.get(i);
            d[i] = s.a < 0
                    ? number(s.b == variable ? 1 : 0)
                    : constant(d[s.a]) == 0 && constant(d[s.b]) == 0 ? number(0) : chainRule(i, s, d[s.a], d[s.b]);
        }
        return d[step];
    }

    private int chainRule(int self, Step s, int da, int db) {
        if (s.function != null) {
            int zero = number(0);
            return times(
                    da,
                    switch (s.function) {
                        case SIN -> call(UnaryFunction.COS, s.a);
                        case COS -> times(number(-1), call(UnaryFunction.SIN, s.a));
                        case TAN -> plus(number(1), times(self, self));
                        case EXP -> self;
                        case LOG -> apply(Operator.OVER, number(1), s.a);
                        default ->
                            apply(Operator.MINUS, apply(Operator.GREATER, s.a, zero), apply(Operator.LESS, s.a, zero));
                    });
        }
        return switch (Objects.requireNonNull(s.operator)) {
            case PLUS, MINUS -> apply(s.operator, da, db);
            case TIMES -> s.a == s.b ? times(times(number(2), da), s.a) : plus(times(da, s.b), times(s.a, db));
            case OVER -> apply(Operator.OVER, apply(Operator.MINUS, da, times(self, db)), s.b);
            case POWER -> times(da, times(s.b, power(s.a, constant(s.b) - 1)));
            case MIN ->
                plus(times(da, apply(Operator.AT_MOST, s.a, s.b)), times(db, apply(Operator.GREATER, s.a, s.b)));
            case MAX -> plus(times(da, apply(Operator.AT_LEAST, s.a, s.b)), times(db, apply(Operator.LESS, s.a, s.b)));
            default -> number(0);
        };
    }
}
