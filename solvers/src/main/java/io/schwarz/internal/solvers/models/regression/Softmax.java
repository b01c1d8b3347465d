package io.schwarz.internal.solvers.models.regression;

import io.schwarz.internal.solvers.kernel.Kernels;
import io.schwarz.internal.solvers.linear.dense.Dense;
import java.util.Arrays;

/** One row's probabilities. With one output there are two classes, whose margins are 0 and that output. */
public final class Softmax {
    /** From so many outputs, exponentials are faster side by side. */
    private static final int MANY = 16;

    final int outputs;
    /** The class of the first output. */
    final int first;
    /** The probability of each class. */
    final double[] p;
    /** The entropy of p, after {@link #evaluate}. */
    double entropy;

    private final double[] below; // the margins less the largest
    private final double[] ones;

    public Softmax(int outputs) {
        this.outputs = outputs;
        this.first = outputs == 1 ? 1 : 0;
        this.p = new double[outputs + first];
        this.below = new double[p.length];
        this.ones = new double[p.length];
        Arrays.fill(ones, 1);
    }

    /** Sets the probabilities from the margins at an offset, and returns the loss for a label. */
    public double evaluate(double[] source, int at, int label) {
        if (outputs == 1) {
            return evaluate(source[at], label);
        }
        int top = 0;
        double most = source[at];
        for (int c = 1; c < outputs; c++) {
            if (source[at + c] > most) {
                top = c;
                most = source[at + c];
            }
        }
        for (int c = 0; c < outputs; c++) {
            below[c] = source[at + c] - most;
        }
        System.arraycopy(below, 0, p, 0, outputs);
        if (outputs < MANY) {
            for (int c = 0; c < outputs; c++) {
                p[c] = Math.exp(p[c]);
            }
        } else {
            Kernels.BEST.exp(p, outputs);
        }
        p[top] = 0;
        double others = Dense.dot(p, ones, outputs);
        double weighted = -Dense.dot(p, below, outputs);
        p[top] = 1;
        double inverse = 1 / (1 + others);
        for (int c = 0; c < p.length; c++) {
            p[c] *= inverse;
        }
        double log = logOnePlus(others);
        entropy = log + weighted * inverse;
        return log - below[label];
    }

    private double evaluate(double margin, int label) {
        int top = margin > 0 ? 1 : 0;
        double gap = Math.abs(margin);
        double other = Math.exp(-gap);
        p[top] = 1 / (1 + other);
        p[1 - top] = other * p[top];
        double log = logOnePlus(other);
        entropy = log + gap * p[1 - top];
        return log + (top ^ label) * gap;
    }

    /** As exact as Math.log1p, which Java 17 leaves to a slow native call. The second term mends the rounding of the sum. */
    private static double logOnePlus(double x) {
        double sum = 1 + x;
        return Math.log(sum) + (x - (sum - 1)) / sum;
    }

    /** The first class that is likeliest. */
    public int likeliest() {
        int best = 0;
        for (int c = 1; c < p.length; c++) {
            best = p[c] > p[best] ? c : best;
        }
        return best;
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
            target[at + k] = -weight * p[first + k];
        }
        if (label >= first) {
            target[at + label - first] = weight * others;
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
