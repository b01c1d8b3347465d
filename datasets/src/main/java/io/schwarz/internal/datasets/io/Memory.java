package io.schwarz.internal.datasets.io;

import io.schwarz.InputException;

/** Checks sizes against the heap, and words the advice for a user who has too little. */
public final class Memory {
    private Memory() {}

    public static String advice() {
        return "The heap is " + (Runtime.getRuntime().maxMemory() >> 20)
                + " MB: raise it with -Xmx in JAVA_OPTS, or with --driver-memory and --executor-memory under spark-submit.";
    }

    public static boolean holds(double bytes) {
        return bytes <= Runtime.getRuntime().maxMemory();
    }

    /** Refuses something that needs more than the heap. */
    public static void require(String subject, double bytes) {
        if (!holds(bytes)) {
            throw new InputException(subject + " needs more than " + (long) (bytes / (1 << 20)) + " MB. " + advice());
        }
    }
}
