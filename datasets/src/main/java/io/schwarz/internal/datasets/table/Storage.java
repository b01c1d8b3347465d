package io.schwarz.internal.datasets.table;

import org.jspecify.annotations.Nullable;

/** How a typed format holds a column, where the values alone do not tell. A stored model remembers it. */
public enum Storage {
    /** An array of numbers, as opposed to one of Spark's vectors. */
    LIST(0),
    /** A duration, counted in this unit. It is read as a number of days. */
    SECONDS(86_400),
    MILLISECONDS(86_400e3),
    MICROSECONDS(86_400e6),
    NANOSECONDS(86_400e9);

    /** How many of its unit make a day, or 0 if it is no duration. */
    public final double perDay;

    Storage(double perDay) {
        this.perDay = perDay;
    }

    public static boolean isDuration(@Nullable Storage storage) {
        return storage != null && storage.perDay > 0;
    }
}
