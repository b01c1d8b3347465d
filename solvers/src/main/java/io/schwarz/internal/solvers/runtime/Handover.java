package io.schwarz.internal.solvers.runtime;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/** Collects values without serialising them, where the tasks run in the driver's own process. Any other task sends its value as usual. */
public final class Handover {
    /** For each collection that is under way, the values by their partitions. */
    private static final Map<UUID, Map<Integer, Serializable>> OPEN = new ConcurrentHashMap<>();

    private Handover() {}

    @SuppressWarnings("unchecked") // only these parts put values under this id
    public static <T extends Serializable> List<T> collect(Parts<T> parts) {
        UUID id = UUID.randomUUID();
        Map<Integer, Serializable> handed = new ConcurrentHashMap<>();
        OPEN.put(id, handed);
        try {
            List<ArrayList<T>> sent = parts.<Serializable, ArrayList<T>>zip(List.of(), (partition, value, none) -> {
                        Map<Integer, Serializable> here = OPEN.get(id);
                        if (here != null) {
                            here.put(partition, value);
                        }
                        return new ArrayList<>(here == null ? List.of(value) : List.of());
                    })
                    .collect(some -> some);
            return IntStream.range(0, sent.size())
                    .mapToObj(p -> sent.get(p).isEmpty()
                            ? (T) Objects.requireNonNull(handed.get(p))
                            : sent.get(p).get(0))
                    .toList();
        } finally {
            OPEN.remove(id);
        }
    }
}
