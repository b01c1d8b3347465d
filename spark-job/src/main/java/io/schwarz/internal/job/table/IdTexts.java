package io.schwarz.internal.job.table;

import io.schwarz.internal.datasets.io.Ids;
import io.schwarz.internal.datasets.table.IdRows;
import io.schwarz.internal.solvers.graph.Keys;
import io.schwarz.internal.solvers.runtime.Parts;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The ids that are texts, by their keys, in one partition or on the driver. */
public record IdTexts(HashMap<Long, String> byKey) implements Serializable {
    /** Arrays are serialised much faster than a map. */
    private record Message(long[] keys, String[] texts) implements Serializable {}

    public static IdTexts of(List<IdRows> blocks) {
        return merged(blocks.stream()
                .map(block -> new Message(block.textKeys(), block.texts()))
                .toList());
    }

    private static IdTexts merged(List<Message> messages) {
        HashMap<Long, String> all = new HashMap<>();
        for (Message message : messages) {
            for (int k = 0; k < message.keys.length; k++) {
                String text = message.texts[k];
                IdRows.requireSame(all.computeIfAbsent(message.keys[k], key -> text), text);
            }
        }
        return new IdTexts(all);
    }

    /** Each text at the {@link Keys#home home} of its key. */
    public static Parts<IdTexts> atHome(Parts<ArrayList<IdRows>> rows, int partitions) {
        return rows.<Message>exchange(partitions, (from, blocks) -> {
                    Map<Long, String> own = of(blocks).byKey;
                    Map<Integer, Message> messages = new HashMap<>();
                    own.keySet().stream()
                            .collect(Collectors.groupingBy(key -> Keys.home(key, partitions)))
                            .forEach((to, keys) -> messages.put(
                                    to,
                                    new Message(
                                            keys.stream().mapToLong(key -> key).toArray(),
                                            keys.stream().map(own::get).toArray(String[]::new))));
                    return messages;
                })
                .indexed((partition, received) -> merged(received));
    }

    /** A column of a result, of the type that the ids came in. */
    public Serializable column(long[] keys, Ids.Type type) {
        return switch (type) {
            case INT -> Arrays.stream(keys).mapToInt(Math::toIntExact).toArray();
            case LONG -> keys;
            case TEXT ->
                Arrays.stream(keys)
                        .mapToObj(key -> byKey.containsKey(key) ? byKey.get(key) : Long.toString(key))
                        .toArray(String[]::new);
        };
    }
}
