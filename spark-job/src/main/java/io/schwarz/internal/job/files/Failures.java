package io.schwarz.internal.job.files;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Memory;
import java.io.IOException;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds what is behind a failure. Spark wraps what a task throws. */
public final class Failures {
    private Failures() {}

    private static <T extends Throwable> @Nullable T cause(Throwable failure, Class<T> kind) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .filter(kind::isInstance)
                .map(kind::cast)
                .findFirst()
                .orElse(null);
    }

    /** The failure of a file operation, or null. */
    static @Nullable IOException ofFile(Throwable failure) {
        return cause(failure, IOException.class);
    }

    /** The message for a failure that the user can mend: bad input, or too little memory. Otherwise null. */
    public static @Nullable String ofInput(Throwable failure) {
        InputException input = cause(failure, InputException.class);
        return input != null
                ? input.getMessage()
                : cause(failure, OutOfMemoryError.class) != null ? "Out of memory. " + Memory.advice() : null;
    }
}
