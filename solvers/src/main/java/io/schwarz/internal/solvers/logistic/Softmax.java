package io.schwarz.internal.solvers.logistic;

/** One row's probabilities. With one output there are two classes, whose margins are 0 and that output. */
public final class Softmax {
    final int outputs;
    /** The class of the first output. */
    final int first;
    /** The probability of each class. */
    final double[] p;
    /** The entropy of p, after {@link #evaluate}. */
    double entropy;

    private final double[] margins;

    public Softmax(int outputs) {
        this.outputs = outputs;
        this.first = outputs == 1 ? 1 : 0;
        this.p = new double[outputs + first];
        this.margins = new double[p.length];
    }

    /** Sets the probabilities from the margins at an offset, and returns the loss for a label. */
    public double evaluate(double[] source, int at, int label) {
        System.arraycopy(source, at, margins, first, outputs);
        int top = 0;
        for (int c = 1; c < p.length; c++) {
            top = margins[c] > margins[top] ? c : top;
        }
        double others = 0;
        double weighted = 0;
        for (int c = 0; c < p.length; c++) {
            double below = margins[c] - margins[top];
            p[c] = Math.exp(below);
            others += c == top ? 0 : p[c];
            weighted -= p[c] * below;
        }
        double inverse = 1 / (1 + others);
        for (int c = 0; c < p.length; c++) {
            p[c] *= inverse;
        }
        double log = others > 0.1 ? Math.log(1 + others) : Math.log1p(others);
        entropy = log + weighted * inverse;
        return log + (margins[top] - margins[label]);
    }

    public double[] probabilities() {
        return p;
    }

    /** Sets p = y - q from a row's dual variables. */
    void load(double[] q, int at, int label) {
        for (int k = 0; k < outputs; k++) {
            p[first + k] = (first + k == label ? 1 : 0) - q[at + k];
        }
        if (first == 1) {
            p[0] = (label == 0 ? 1 : 0) + q[at];
        }
    }

    /** Writes weight * (y - p). The label's entry is summed from the others, which keeps it exact when it is tiny. */
    void residual(int label, double weight, double[] target, int at) {
        double others = others(label);
        for (int k = 0; k < outputs; k++) {
            target[at + k] = weight * (first + k == label ? others : -p[first + k]);
        }
    }

    /** 1 - p for a class, without cancellation. */
    double others(int label) {
        if (p[label] < 0.5) {
            return 1 - p[label];
        }
        double sum = 0;
        for (int c = 0; c < p.length; c++) {
            sum += c == label ? 0 : p[c];
        }
        return sum;
    }

    /** The entropy of whatever p is now. */
    double measureEntropy() {
        double sum = 0;
        for (int c = 0; c < p.length; c++) {
            sum -= p[c] > 0.999 ? p[c] * Math.log1p(-others(c)) : p[c] > 0 ? p[c] * Math.log(p[c]) : 0;
        }
        return sum;
    }
}
