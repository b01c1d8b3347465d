package io.schwarz.internal.datasets.formula;

/** The functions of two arguments. A comparison gives 0 or 1, and passes NaN on. */
enum Operator {
    AT_MOST("<="),
    AT_LEAST(">="),
    EQUAL("=="),
    UNEQUAL("!="),
    LESS("<"),
    GREATER(">"),
    PLUS("+"),
    MINUS("-"),
    TIMES("*"),
    OVER("/"),
    POWER("^"),
    MIN("min"),
    MAX("max");

    final String symbol;

    Operator(String symbol) {
        this.symbol = symbol;
    }

    double apply(double a, double b) {
        return switch (this) {
            case AT_MOST -> truth(a <= b, a, b);
            case AT_LEAST -> truth(a >= b, a, b);
            case EQUAL -> truth(a == b, a, b);
            case UNEQUAL -> truth(a != b, a, b);
            case LESS -> truth(a < b, a, b);
            case GREATER -> truth(a > b, a, b);
            case PLUS -> a + b;
            case MINUS -> a - b;
            case TIMES -> a * b;
            case OVER -> a / b;
            case POWER -> Math.pow(a, b);
            case MIN -> Math.min(a, b);
            case MAX -> Math.max(a, b);
        };
    }

    private static double truth(boolean holds, double a, double b) {
        if (Double.isNaN(a) || Double.isNaN(b)) {
            return Double.NaN;
        }
        return holds ? 1 : 0;
    }
}
