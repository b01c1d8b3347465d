package io.schwarz.internal.job.frame;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.job.files.Failures;
import io.schwarz.internal.job.files.Inputs;
import io.schwarz.internal.job.files.Locations;
import io.schwarz.internal.job.files.Snapshot;
import io.schwarz.internal.job.fit.FitCommand;
import io.schwarz.internal.job.run.Cluster;
import io.schwarz.internal.job.run.Job;
import io.schwarz.internal.job.run.Session;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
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

/** Runs the command {@code fit} on a DataFrame, with its options given as Java's values. */
public final class FrameFit {
    /** How messages name the DataFrames. */
    static final String TABLE = "The table";

    private static final String TEST = "The test table";

    /** These options are about a run's folder, its terminal or its own Spark. */
    private static final Set<String> OF_THE_COMMAND =
            Set.of("out", "overwrite", "resume", "checkpoint-every", "quiet", "master", "conf", "help");

    private final CommandSpec spec = new FitCommand().spec();
    private final Map<String, List<String>> texts = new HashMap<>(Map.of("data", List.of(TABLE)));
    private final Map<String, Dataset<Row>> frames = new HashMap<>();
    private final Dataset<Row> table;

    private FrameFit(Dataset<Row> table) {
        this.table = table;
        frames.put(TABLE, table);
    }

    /** It changes no setting of the table's session, and leaves nothing cached there. */
    public static FrameModel of(Dataset<Row> table, Map<String, ?> options) {
        JavaSparkContext context = FrameModel.context(table.sparkSession());
        try {
            FrameFit fit = new FrameFit(table);
            options.forEach(fit::add);
            Job job = new FitCommand().job(new OptionValues(fit.texts));
            Snapshot files = job.files(
                    () -> Session.on(context, Cluster.read(job.values()).engine())
                            .with(fit.frames),
                    new Inputs(Locations.settingsOf(context)));
            return files.reading(folder -> FrameModel.read(table.sparkSession(), folder));
        } catch (Exception failure) {
            String input = Failures.ofInput(failure);
            if (input == null) {
                throw failure;
            }
            throw new InputException(input);
        }
    }

    private void add(String written, @Nullable Object value) {
        String name = written.replace('_', '-');
        OptionSpec option = spec.findOption("--" + name);
        if (OF_THE_COMMAND.contains(name)) {
            throw new InputException(
                    "Option '" + written
                            + "' is only for the command line. A fit of a DataFrame runs on your session, and writes nothing until you save it.");
        }
        if (option == null) {
            List<String> near =
                    new UnmatchedArgumentException(new CommandLine(spec), List.of("--" + name)).getSuggestions();
            throw new InputException("fit has no option '" + written + "'."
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
            if (!name.equals("test")) {
                throw new InputException("--" + name + " takes no DataFrame.");
            }
            frames.put(TEST, other.toDF());
            return List.of(TEST);
        }
        if (value instanceof Boolean yes) {
            if (option.type() == boolean.class) {
                return yes ? List.of("true") : List.of();
            }
            return List.of(yes ? "yes" : "no");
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
