package io.schwarz.internal.job.run;

import io.schwarz.internal.job.files.RunFolder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import sun.misc.Signal;
import sun.misc.SignalHandler;

/** Turns the first Ctrl-C or SIGTERM into a request to stop at the next checkpoint. A second one ends the process. */
public final class Interruption implements AutoCloseable {
    /** Ends a run that has left its checkpoint. */
    public static final class Stopped extends RuntimeException {
        private static final long serialVersionUID = 1;

        /** The exit code, which is a shell's for the signal. */
        public final int code;

        private Stopped(String message, int code) {
            super(message);
            this.code = code;
        }
    }

    private final Map<Signal, SignalHandler> replaced = new HashMap<>();
    private volatile int code;

    /** Listens from now on. */
    void listen(Console console) {
        for (String name : List.of("INT", "TERM")) {
            Signal signal = new Signal(name);
            try {
                replaced.putIfAbsent(signal, Signal.handle(signal, received -> {
                    if (code != 0) {
                        System.exit(code);
                    }
                    code = 128 + received.getNumber();
                    console.err()
                            .println(
                                    "\nStopping after this iteration, to leave a checkpoint. Interrupt again to stop at once.");
                }));
            } catch (IllegalArgumentException reserved) {
                return; // under -Xrs
            }
        }
    }

    boolean isRequested() {
        return code != 0;
    }

    /** Ends the run, if that was asked for. */
    void stopIfRequested(int iteration, RunFolder folder) {
        if (code != 0) {
            throw new Stopped(
                    "Interrupted after iteration " + iteration + ". To go on, give the same command with --out "
                            + folder + " --resume.",
                    code);
        }
    }

    @Override
    public void close() {
        replaced.forEach(Signal::handle);
    }
}
