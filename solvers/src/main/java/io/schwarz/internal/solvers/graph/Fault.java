package io.schwarz.internal.solvers.graph;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A fault in the input that a task has found. Only the driver can look up the ids of its keys, which {@link #ID} stands for in the text. */
public record Fault(String text, List<Long> keys) implements Serializable {
    public static final String ID = "\0";

    public Fault(String text, long... keys) {
        this(text, Arrays.stream(keys).boxed().toList());
    }

    /** The first that any partition has found. */
    public static <T> Optional<Fault> first(List<T> reports, Function<T, @Nullable Fault> fault) {
        return reports.stream()
                .flatMap(report -> Stream.ofNullable(fault.apply(report)))
                .findFirst();
    }

    public String message(LongFunction<String> ids) {
        String[] pieces = text.split(ID, -1);
        StringBuilder message = new StringBuilder(pieces[0]);
        for (int k = 1; k < pieces.length; k++) {
            message.append(ids.apply(keys.get(k - 1))).append(pieces[k]);
        }
        return message.toString();
    }
}
