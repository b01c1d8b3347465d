package io.schwarz.internal.job.files;

import java.io.IOException;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds what is behind a failure. Spark wraps what a task throws. */
public final class Failures {
    private Failures() {}

    public static <T extends Throwable> @Nullable T cause(Throwable failure, Class<T> kind) {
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
}
