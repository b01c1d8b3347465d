package io.schwarz.internal.datasets.formula;

import java.util.Objects;

/**
 * One step of a {@link Tape} on a batch of points: c = f(a, b), and dc = f(a + da, b + db) - f(a, b). The difference is
 * computed by identities that avoid cancellation.
 */
final class BatchOperations {
    private BatchOperations() {}

    static void evaluate(Expressions.Step step, double[] a, double[] b, double[] c, int count) {
        UnaryFunction function = step.function();
        Operator operator = step.operator();
        if (operator == Operator.TIMES) {
            for (int i = 0; i < count; i++) {
                c[i] = a[i] * b[i];
            }
        } else if (operator == Operator.PLUS) {
            for (int i = 0; i < count; i++) {
                c[i] = a[i] + b[i];
            }
        } else if (operator == Operator.POWER) {
            for (int i = 0; i < count; i++) {
                c[i] = power(a[i], b[i]);
            }
        } else {
            for (int i = 0; i < count; i++) {
                c[i] = function != null
                        ? function.apply(a[i])
                        : Objects.requireNonNull(operator).apply(a[i], b[i]);
            }
        }
    }

    private static double power(double a, double p) {
        return p == 0.5
                ? Math.sqrt(a)
                : p == -0.5
                        ? 1 / Math.sqrt(a)
                        : p == 1.5 ? a * Math.sqrt(a) : p == -1.5 ? 1 / (a * Math.sqrt(a)) : Math.pow(a, p);
    }

    static void change(
            Expressions.Step step,
            double[] a,
            double[] da,
            double[] b,
            double[] db,
            double[] c,
            double[] dc,
            int count) {
        UnaryFunction function = step.function();
        Operator operator = step.operator();
        if (operator == Operator.TIMES) {
            for (int i = 0; i < count; i++) {
                dc[i] = da[i] * (b[i] + db[i]) + a[i] * db[i];
            }
        } else if (operator == Operator.PLUS) {
            for (int i = 0; i < count; i++) {
                dc[i] = da[i] + db[i];
            }
        } else {
            for (int i = 0; i < count; i++) {
                dc[i] = da[i] == 0 && db[i] == 0
                        ? 0
                        : function != null
                                ? change(function, a[i], da[i], c[i])
                                : change(Objects.requireNonNull(operator), a[i], da[i], b[i], db[i], c[i]);
            }
        }
    }

    private static double change(UnaryFunction function, double a, double da, double c) {
        return switch (function) {
            case SIN -> 2 * Math.cos(a + da / 2) * Math.sin(da / 2);
            case COS -> -2 * Math.sin(a + da / 2) * Math.sin(da / 2);
            case TAN -> Math.sin(da) / (Math.cos(a) * Math.cos(a + da));
            case EXP -> Math.abs(da) < 1 ? c * Math.expm1(da) : Math.exp(a + da) - c;
            case LOG -> Math.log1p(da / a);
            default -> a >= 0 && a + da >= 0 ? da : a <= 0 && a + da <= 0 ? -da : Math.abs(a + da) - c;
        };
    }

    private static double change(Operator operator, double a, double da, double b, double db, double c) {
        if (operator == Operator.POWER) {
            // A sum of squares that falls to 0 may be rounded to just below it.
            double next = a + da < 0 && a + da > -1e-14 * a ? 0 : a + da;
            return b == 0.5
                    ? da / (Math.sqrt(next) + c)
                    : Math.abs(da) < 0.25 * Math.abs(a) ? c * Math.expm1(b * Math.log1p(da / a)) : power(next, b) - c;
        }
        if (operator == Operator.MINUS || operator == Operator.OVER) {
            return operator == Operator.MINUS ? da - db : (da - c * db) / (b + db);
        }
        double next = operator.apply(a + da, b + db);
        boolean selects = operator == Operator.MIN || operator == Operator.MAX;
        return selects && c == a && next == a + da ? da : selects && c == b && next == b + db ? db : next - c;
    }
}
