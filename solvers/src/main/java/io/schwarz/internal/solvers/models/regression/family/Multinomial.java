package io.schwarz.internal.solvers.models.regression.family;

import io.schwarz.internal.solvers.kernel.Kernels;

/**
 * Classes with a margin each, whose probabilities p are the softmax of the margins. The loss is -log of the label's
 * probability, and the residuals are the label's indicator less p. The curvatures p (1 - p) are the diagonal of the Hessian
 * diag(p) - p p'.
 */
public record Multinomial(int classes) implements Family {
    /** Each margin is the logarithm of its probability, up to a constant for the row. */
    @Override
    public Link link() {
        return Link.LOG;
    }

    @Override
    public int outputs() {
        return classes;
    }

    @Override
    public void evaluate(Batch batch) {
        odds(batch, batch.residuals);
        for (int i = 0; i < batch.size; i++) {
            finish(batch, i, i * classes);
        }
    }

    /** Writes the probabilities of a batch, row by row. */
    public void probabilities(Batch batch, double[] p) {
        odds(batch, p);
        for (int at = 0; at < batch.size * classes; at += classes) {
            double total = 0;
            for (int k = at; k < at + classes; k++) {
                total += p[k];
            }
            for (int k = at; k < at + classes; k++) {
                p[k] /= total;
            }
        }
    }

    /** The first class of a row whose margin is the largest. */
    public int likeliest(double[] margins, int at) {
        int top = 0;
        double most = margins[at];
        for (int k = 1; k < classes; k++) {
            if (margins[at + k] > most) {
                top = k;
                most = margins[at + k];
            }
        }
        return top;
    }

    /** Writes each class's odds against the likeliest of its row, so that none overflows. */
    private void odds(Batch batch, double[] odds) {
        for (int at = 0; at < batch.size * classes; at += classes) {
            double most = batch.margins[at + likeliest(batch.margins, at)];
            for (int k = at; k < at + classes; k++) {
                odds[k] = batch.margins[k] - most;
            }
        }
        Kernels.BEST.exp(odds, batch.size * classes);
    }

    /** Turns a row's odds into its results. For the likeliest class, 1 - p is summed from the others to keep its digits. */
    private void finish(Batch batch, int i, int at) {
        double[] odds = batch.residuals;
        int label = at + (int) batch.responses[i];
        int top = at + likeliest(batch.margins, at);
        odds[top] = 0;
        double others = 0;
        for (int k = at; k < at + classes; k++) {
            others += odds[k];
        }
        double likeliest = 1 / (1 + others);
        for (int k = at; k < at + classes; k++) {
            double p = odds[k] * likeliest;
            batch.residuals[k] = -p;
            batch.curvatures[k] = p * (1 - p);
        }
        batch.residuals[top] = -likeliest;
        batch.curvatures[top] = likeliest * others * likeliest;
        batch.residuals[label] = label == top ? others * likeliest : 1 + batch.residuals[label];
        batch.losses[i] = Binomial.logOnePlus(others) + (batch.margins[top] - batch.margins[label]);
    }

    /** The entropy of the probabilities that the residuals stand for. */
    @Override
    public void conjugate(Batch batch) {
        for (int i = 0; i < batch.size; i++) {
            int label = i * classes + (int) batch.responses[i];
            double entropy = Binomial.entropyOfRest(batch.residuals[label]);
            for (int k = i * classes; k < (i + 1) * classes; k++) {
                entropy += k == label ? 0 : Binomial.entropy(-batch.residuals[k]);
            }
            batch.losses[i] = entropy;
        }
    }
}
