package io.schwarz.internal.solvers.linear;

import io.schwarz.internal.solvers.kernel.Workspace;

/** A symmetric and positive map that is near a matrix's inverse. */
public interface Preconditioner {
    /** Writes the answer to a force. */
    void apply(double[] force, double[] answer);

    /** The inverse itself, by a factor. */
    static Preconditioner of(SymmetricMatrix matrix) {
        Workspace workspace = new Workspace();
        Factor factor = matrix.freeze().factor(workspace);
        return (force, answer) -> {
            System.arraycopy(force, 0, answer, 0, answer.length);
            factor.solve(answer, workspace);
        };
    }
}
