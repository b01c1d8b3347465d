package io.schwarz.internal.job.frame;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.job.command.SolvingCommand;
import io.schwarz.internal.job.files.Failures;
import io.schwarz.internal.job.files.Inputs;
import io.schwarz.internal.job.files.Locations;
import io.schwarz.internal.job.run.Cluster;
import io.schwarz.internal.job.run.Job;
import io.schwarz.internal.job.run.Session;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.UnmatchedArgumentException;

/** A command's options as a program gives them: Java's values, and DataFrames in place of paths. */
final class FrameOptions {
    /** These options are about a run's folder, its terminal or its own Spark. */
    private static final Set<String> OF_THE_COMMAND =
            Set.of("out", "overwrite", "resume", "checkpoint-every", "quiet", "master", "conf", "help");

    private final SolvingCommand command;
    private final CommandSpec spec;
    private final Dataset<Row> table;
    private final Map<String, String> frameNames;
    private final Map<String, List<String>> texts = new HashMap<>();
    private final Map<String, Dataset<Row>> frames = new HashMap<>();

    /**
     * Of a command whose argument is a DataFrame.
     *
     * @param frameNames how messages name the DataFrame of the argument, and of each option that may take one
     */
    FrameOptions(SolvingCommand command, String argument, Dataset<Row> table, Map<String, String> frameNames) {
        this.command = command;
        this.spec = command.spec();
        this.table = table;
        this.frameNames = frameNames;
        String name = Objects.requireNonNull(frameNames.get(argument));
        texts.put(argument, List.of(name));
        frames.put(name, table);
    }

    /** Work with the job, and with what it runs on. */
    interface Use<T> {
        T of(Job job, Supplier<Session> sessions, Inputs inputs);
    }

    /** Runs on the table's own session. A fault of the input comes out as an {@link InputException}, wherever it was found. */
    <T> T run(Map<String, ?> options, Use<T> use) {
        JavaSparkContext context = FrameModel.context(table.sparkSession());
        try {
            options.forEach(this::add);
            Job job = command.job(new OptionValues(texts));
            return use.of(
                    job,
                    () -> Session.on(context, Cluster.read(job.values()).engine())
                            .with(frames),
                    new Inputs(Locations.settingsOf(context)).withFrames(frames.keySet()));
        } catch (Exception failure) {
            String input = Failures.ofInput(failure);
            if (input == null) {
                throw failure;
            }
            throw new InputException(input);
        }
    }

    void add(String written, @Nullable Object value) {
        String name = written.replace('_', '-');
        OptionSpec option = spec.findOption("--" + name);
        if (OF_THE_COMMAND.contains(name)) {
            throw new InputException(
                    "Option '" + written
                            + "' is only for the command line. Work on a DataFrame runs on your session, and writes nothing until you save it.");
        }
        if (option == null) {
            List<String> near =
                    new UnmatchedArgumentException(new CommandLine(spec), List.of("--" + name)).getSuggestions();
            throw new InputException(spec.name() + " has no option '" + written + "'."
                    + (near.isEmpty()
                            ? ""
                            : " Did you mean "
                                    + near.stream()
                                            .map(flag -> flag.substring(2).replace('-', '_'))
                                            .collect(Collectors.joining(" or "))
                                    + "?"));
        }
        List<String> values = value == null ? List.of() : values(name, option, value);
        if (!values.isEmpty() && texts.put(name, values) != null) {
            throw new InputException("Option '" + written + "' is given twice. Give it once.");
        }
    }

    /** The words that would follow the option on the command line, one for each time that it would be given. */
    private List<String> values(String name, OptionSpec option, Object value) {
        if (value instanceof Dataset<?> other) {
            String shown = frameNames.get(name);
            if (shown == null) {
                throw new InputException("--" + name + " takes no DataFrame.");
            }
            frames.put(shown, other.toDF());
            return List.of(shown);
        }
        if (value instanceof Boolean yes) {
            if (option.type() == boolean.class) {
                return yes ? List.of("true") : List.of();
            }
            return List.of(option.paramLabel().equals("yes|no") ? yes ? "yes" : "no" : yes.toString());
        }
        List<String> items = value instanceof Map<?, ?> pairs
                ? pairs.entrySet().stream()
                        .map(pair -> pair.getKey() + "=" + pair.getValue())
                        .toList()
                : items(value)
                        .map(item -> items(item).map(String::valueOf).collect(Collectors.joining(":")))
                        .toList();
        // A column whose name has a comma is found only as a value of its own.
        boolean apart = option.isMultiValue()
                || Arrays.stream(table.columns()).anyMatch(column -> column.contains(",") && items.contains(column));
        return apart || items.isEmpty() ? items : List.of(String.join(",", items));
    }

    /** The elements of a collection or an array, or else the value itself. */
    private static Stream<?> items(Object value) {
        return value instanceof Collection<?> all
                ? all.stream()
                : value instanceof Object[] array ? Arrays.stream(array) : Stream.of(value);
    }
}
