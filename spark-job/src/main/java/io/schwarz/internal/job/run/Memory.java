package io.schwarz.internal.job.run;

/** What to tell a user who has run out of memory. */
public final class Memory {
    private Memory() {}

    public static String advice() {
        return "The heap is " + (Runtime.getRuntime().maxMemory() >> 20)
                + " MB: raise it with -Xmx in JAVA_OPTS, or with --driver-memory and --executor-memory under spark-submit.";
    }
}
