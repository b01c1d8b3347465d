package io.schwarz.internal.solvers.models.regression.family;

/** Two classes, of which the second has the probability p = 1 / (1 + exp(-m)). The loss is -log of the label's. */
public record Binomial() implements Family {
    @Override
    public Link link() {
        return Link.LOGIT;
    }

    /** It works from the likelier class, so that nothing overflows and a tiny residual keeps its digits. */
    @Override
    public void evaluate(Batch batch) {
        for (int i = 0; i < batch.size; i++) {
            double sign = 2 * batch.responses[i] - 1;
            double lead = sign * batch.margins[i];
            double odds = Math.exp(-Math.abs(lead));
            double likelier = 1 / (1 + odds);
            batch.losses[i] = logOnePlus(odds) + (Math.abs(lead) - lead) / 2;
            batch.residuals[i] = sign * likelier * (lead > 0 ? odds : 1);
            batch.curvatures[i] = odds * likelier * likelier;
        }
    }

    /** The entropy of the probabilities that the residual stands for. */
    @Override
    public void conjugate(Batch batch) {
        for (int i = 0; i < batch.size; i++) {
            double wrong = Math.abs(batch.residuals[i]);
            batch.losses[i] = entropy(wrong) + entropyOfRest(wrong);
        }
    }

    /** -p log p. */
    static double entropy(double p) {
        return p > 0 ? -p * Math.log(p) : 0;
    }

    /** The same of 1 - p, with all its digits where p is tiny. */
    static double entropyOfRest(double p) {
        return p < 1 ? (p - 1) * logOnePlus(-p) : 0;
    }

    /** As exact as Math.log1p, which Java 17 leaves to a slow native call. The second term mends the rounding of the sum. */
    static double logOnePlus(double x) {
        double sum = 1 + x;
        return Math.log(sum) + (x - (sum - 1)) / sum;
    }

    @Override
    public double leastResidual(double response) {
        return response - 1;
    }

    @Override
    public double mostResidual(double response) {
        return response;
    }

    @Override
    public int classes() {
        return 2;
    }
}
