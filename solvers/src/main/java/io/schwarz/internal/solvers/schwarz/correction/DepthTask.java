package io.schwarz.internal.solvers.schwarz.correction;

import io.schwarz.internal.solvers.schwarz.engine.Exchange;
import io.schwarz.internal.solvers.schwarz.engine.SummingTask;
import io.schwarz.internal.solvers.schwarz.problem.LocalProblem;
import io.schwarz.internal.solvers.schwarz.problem.SmoothSubdomain;

/**
 * Sums the subdomains' {@link LocalProblem#depths}, from which a partition of unity follows. A sum is positive exactly
 * at the entries that its subdomains may change.
 *
 * @param outputOf the output to which each subdomain adds; it is not read if there is only one
 */
public record DepthTask(int[] outputOf, int outputs) implements SummingTask<SmoothSubdomain> {
    @Override
    public void run(SmoothSubdomain subdomain, Exchange exchange, double[] none) {
        LocalProblem local = subdomain.problem();
        exchange.add(outputs == 1 ? 0 : outputOf[subdomain.number()], local.reach(), local.free(), local.depths());
    }
}
