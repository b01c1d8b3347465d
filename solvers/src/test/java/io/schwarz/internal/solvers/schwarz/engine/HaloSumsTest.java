package io.schwarz.internal.solvers.schwarz.engine;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.internal.solvers.runtime.Doubles;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Threads;
import io.schwarz.internal.solvers.runtime.Workers;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HaloSumsTest {
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3})
    void anExchangeGivesTheBitsThatTheDriverGives(int seed) {
        Random random = new Random(seed);
        List<IndexRuns> needed = Stream.generate(() -> {
                    BitSet entries = new BitSet();
                    random.ints(6, 0, 400).forEach(from -> entries.set(from, from + random.nextInt(40)));
                    return IndexRuns.of(entries);
                })
                .limit(7)
                .toList();
        Halos halos = new Halos(needed);
        List<List<Doubles>> rims = IntStream.range(0, 7)
                .mapToObj(slab -> Stream.generate(() -> new Doubles(
                                random.doubles(halos.shared(slab).length()).toArray()))
                        .limit(2)
                        .toList())
                .toList();
        Workers threads = new Threads(2);
        Parts<EvaluationPlan.Results<Boolean>> results = threads.of(rims.stream()
                .map(own -> new EvaluationPlan.Results<>(List.of(), own, true))
                .toList());
        Parts.Work<EvaluationPlan.Sums, String> text = sums -> sums.stored().stream()
                .map(sum -> Arrays.toString(sum.values()))
                .toList()
                .toString();
        assertTrue(halos.numbers() > 0);
        assertEquals(
                HaloSums.onDriver(threads, halos, rims).collect(text),
                HaloSums.exchanged(results, threads.broadcast(halos), 2).collect(text));
    }
}
