package io.schwarz.internal.solvers.space;

import io.schwarz.internal.solvers.engine.Exchange;
import io.schwarz.internal.solvers.engine.Task;
import io.schwarz.internal.solvers.problem.Piece;
import java.util.BitSet;

/** A task on some subdomains only. */
record Chosen<R>(Task<Piece, R> task, BitSet numbers) implements Task<Piece, R> {
    @Override
    public int outputs() {
        return task.outputs();
    }

    @Override
    public R emptyTally() {
        return task.emptyTally();
    }

    @Override
    public void run(Piece piece, Exchange exchange, R tally) {
        if (numbers.get(piece.number())) {
            task.run(piece, exchange, tally);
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
