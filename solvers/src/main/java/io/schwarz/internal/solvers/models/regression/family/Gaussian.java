package io.schwarz.internal.solvers.models.regression.family;

/** Least squares: the loss of a response y at the margin m is (y - m)^2 / 2. */
public record Gaussian() implements Family {
    @Override
    public Link link() {
        return Link.IDENTITY;
    }

    @Override
    public void evaluate(Batch batch) {
        for (int i = 0; i < batch.size; i++) {
            double residual = batch.responses[i] - batch.margins[i];
            batch.losses[i] = residual * residual / 2;
            batch.residuals[i] = residual;
            batch.curvatures[i] = 1;
        }
    }

    @Override
    public boolean hasDispersion() {
        return true;
    }

    @Override
    public double likelihoodDispersion(double deviance, long rows, double weight) {
        return deviance / rows;
    }

    /** A weight divides the variance. */
    @Override
    public double saturatedLikelihood(double response, double weight, double trials, double dispersion) {
        return Math.log(weight / (2 * Math.PI * dispersion)) / 2;
    }

    /** The least value is at m = y - r. */
    @Override
    public void conjugate(Batch batch) {
        for (int i = 0; i < batch.size; i++) {
            batch.losses[i] = batch.residuals[i] * (batch.responses[i] - batch.residuals[i] / 2);
        }
    }
}
