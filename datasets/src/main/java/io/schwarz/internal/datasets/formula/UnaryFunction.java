package io.schwarz.internal.datasets.formula;

/** The functions of one argument. */
enum UnaryFunction {
    SIN,
    COS,
    TAN,
    EXP,
    LOG,
    SQRT,
    ABS;

    double apply(double a) {
        return switch (this) {
            case SIN -> Math.sin(a);
            case COS -> Math.cos(a);
            case TAN -> Math.tan(a);
            case EXP -> Math.exp(a);
            case LOG -> Math.log(a);
            case SQRT -> Math.sqrt(a);
            case ABS -> Math.abs(a);
        };
    }
}
