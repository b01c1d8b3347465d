package io.schwarz.internal.solvers.schwarz.correction;

import io.schwarz.internal.solvers.schwarz.engine.Exchange;
import io.schwarz.internal.solvers.schwarz.engine.Task;
import io.schwarz.internal.solvers.schwarz.problem.SmoothSubdomain;
import java.util.BitSet;

/** A task on some subdomains only. */
record SubsetTask<R>(Task<SmoothSubdomain, R> task, BitSet numbers) implements Task<SmoothSubdomain, R> {
    @Override
    public int outputs() {
        return task.outputs();
    }

    @Override
    public R emptyTally() {
        return task.emptyTally();
    }

    @Override
    public void run(SmoothSubdomain subdomain, Exchange exchange, R tally) {
        if (numbers.get(subdomain.number())) {
            task.run(subdomain, exchange, tally);
        }
    }

    @Override
    public void merge(R tally, R later) {
        task.merge(tally, later);
    }

    @Override
    public boolean concerns(BitSet subdomains) {
        return numbers.intersects(subdomains);
    }
}
