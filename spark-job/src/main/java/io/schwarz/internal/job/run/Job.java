package io.schwarz.internal.job.run;

import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.job.files.Inputs;
import io.schwarz.internal.solvers.driver.Options;
import java.io.Serializable;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** A solving command with the values that it was given. */
public record Job(String command, OptionValues values, Options options, Reader reader) implements Serializable {
    /** These say where a run goes and when it ends, and have no say in its iterates. */
    private static final Set<String> INCIDENTAL =
            Set.of("out", "overwrite", "resume", "checkpoint-every", "quiet", "master", "conf", "engine", "test");

    /** Reads a command's own options, and the files that need no Spark. */
    public interface Reader extends Serializable {
        Workload read(OptionValues values, Inputs inputs, Consumer<String> warnings);
    }

    Workload read(Inputs inputs, Consumer<String> warnings) {
        return reader.read(values, inputs, warnings);
    }

    /** The problem that it poses, with a fingerprint for each file. The driver compares the method's options. */
    Map<String, String> identity(Workload workload, UnaryOperator<String> fingerprints) {
        Map<String, String> identity = new TreeMap<>(Map.of("command", command));
        for (String name : values.names()) {
            if (!INCIDENTAL.contains(name) && !options.byName().containsKey(name)) {
                boolean file = workload.fileOptions().contains(name);
                identity.put(
                        name,
                        values.all(name).stream()
                                .map(text -> file ? fingerprints.apply(text) : text)
                                .collect(Collectors.joining(" ")));
            }
        }
        return identity;
    }
}
