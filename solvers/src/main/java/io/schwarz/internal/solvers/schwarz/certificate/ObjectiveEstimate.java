package io.schwarz.internal.solvers.schwarz.certificate;

/** A certificate that only estimates the objective's error, with what {@link SolutionCertificate} needs from it. */
public interface ObjectiveEstimate<V> extends Certificate<V> {
    /** An error in the objective, as a reading would report it. */
    double relative(double error, Reading reading);

    /** The last estimate of the error, in the objective's own units. */
    double remainder();

    /** The ratio of that error to the decrement, as far as the run has shown it. */
    default double condition() {
        return 1;
    }
}
