package io.schwarz.internal.solvers.space;

import io.schwarz.internal.solvers.engine.Exchange;
import io.schwarz.internal.solvers.engine.Task;
import io.schwarz.internal.solvers.problem.Piece;
import java.io.Serializable;

/** Two tasks in one pass, on the same inputs. Only the first has outputs. */
record Both<A, B>(Task<Piece, A> first, Task<Piece, B> second) implements Task<Piece, Both.Tallies<A, B>> {
    record Tallies<A, B>(A first, B second) implements Serializable {}

    @Override
    public int outputs() {
        return first.outputs();
    }

    @Override
    public Tallies<A, B> emptyTally() {
        return new Tallies<>(first.emptyTally(), second.emptyTally());
    }

    @Override
    public void run(Piece piece, Exchange exchange, Tallies<A, B> tallies) {
        first.run(piece, exchange, tallies.first);
        second.run(piece, exchange, tallies.second);
    }

    @Override
    public void merge(Tallies<A, B> tallies, Tallies<A, B> later) {
        first.merge(tallies.first, later.first);
        second.merge(tallies.second, later.second);
    }
}
