package io.schwarz.internal.solvers.schwarz.engine;

import io.schwarz.internal.solvers.runtime.Doubles;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Workers;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Sums the halos, on the driver or by a shuffle. Both add in the partitions' order, and give the same bits. */
final class HaloSums {
    private record Message(int from, List<Doubles> values) implements Serializable {}

    private HaloSums() {}

    /** Sums the halo values of all partitions, which the driver has collected. */
    static Parts<EvaluationPlan.Sums> onDriver(Workers workers, Halos halos, List<List<Doubles>> haloValues) {
        List<List<double[]>> sums = IntStream.range(0, haloValues.get(0).size())
                .mapToObj(slot -> halos.sum(
                        haloValues.stream().map(own -> own.get(slot).values()).toList()))
                .toList();
        return workers.of(IntStream.range(0, haloValues.size())
                .mapToObj(partition -> EvaluationPlan.Sums.of(
                        sums.stream().map(all -> all.get(partition)).toList()))
                .toList());
    }

    /** Each partition sends each neighbour its values at the entries that they have in common. */
    static <R> Parts<EvaluationPlan.Sums> exchanged(
            Parts<EvaluationPlan.Results<R>> results, Workers.Sent<Halos> halos, int outputs) {
        int count = results.count();
        Parts<ArrayList<Message>> received = results.exchange(count, (from, windows) -> {
            Map<Integer, Message> messages = new HashMap<>();
            for (int to = 0; to < count; to++) {
                IndexRuns common = halos.value().common(from, to);
                if (to != from && common.length() > 0) {
                    messages.put(
                            to,
                            new Message(
                                    from,
                                    windows.haloValues().stream()
                                            .map(halo -> new Doubles(common.pack(halo.values(), 0)))
                                            .toList()));
                }
            }
            return messages;
        });
        return results.zip(List.of(received), (partition, own, messages) -> {
            double[][] sums =
                    new double[outputs][halos.value().shared(partition).length()];
            List<Message> terms = new ArrayList<>(messages.get(0));
            terms.add(new Message(partition, own.haloValues()));
            terms.sort(Comparator.comparingInt(Message::from));
            for (Message message : terms) {
                IndexRuns common = halos.value().common(partition, message.from);
                IntStream.range(0, outputs)
                        .forEach(slot -> common.addTo(
                                sums[slot], message.values.get(slot).values()));
            }
            return EvaluationPlan.Sums.of(List.of(sums));
        });
    }
}
