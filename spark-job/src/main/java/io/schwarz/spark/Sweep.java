package io.schwarz.spark;

import io.schwarz.internal.job.cli.Plans;
import io.schwarz.internal.job.files.RunRecord;
import io.schwarz.internal.job.sweep.Plan;
import io.schwarz.internal.job.sweep.SweepTables;
import io.schwarz.internal.job.sweep.Sweeper;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Many cases of one solving command. It is immutable.
 *
 * <pre>{@code
 * Sweep.of("solve", "poisson", "--grid", "64").vary("overlap", 1, 2, 4).run(spark).runs().show();
 * }</pre>
 */
public final class Sweep {
    /** The tables {@code runs} and {@code history}, as the command line writes them. */
    public record Tables(Dataset<Row> runs, Dataset<Row> history) {}

    private final List<String> command;
    private final List<Map<String, String>> rows;
    private final Map<String, List<String>> lists;

    private Sweep(List<String> command, List<Map<String, String>> rows, Map<String, List<String>> lists) {
        this.command = command;
        this.rows = rows;
        this.lists = lists;
    }

    /** One case: a solving command, word by word as on the command line. */
    public static Sweep of(String... command) {
        return new Sweep(List.of(command), List.of(Map.of()), Map.of());
    }

    /** Each case so far, with each of these values for an option. */
    public Sweep vary(String option, Object... values) {
        Map<String, List<String>> more = new LinkedHashMap<>(lists);
        more.put(option, Arrays.stream(values).map(String::valueOf).toList());
        return new Sweep(command, rows, more);
    }

    /** A case for each row of options, times the varied values. */
    public Sweep cases(List<? extends Map<String, ?>> cases) {
        return new Sweep(
                command,
                cases.stream()
                        .map(row -> {
                            Map<String, String> texts = new TreeMap<>();
                            row.forEach((name, value) -> texts.put(name, String.valueOf(value)));
                            return texts;
                        })
                        .toList(),
                lists);
    }

    /**
     * Runs the cases, and writes no file. A case that fails is a row with the status {@code failed}.
     *
     * @throws io.schwarz.InputException for an option that the command lacks
     */
    public Tables run(SparkSession spark) {
        Plan plan = Plans.of(command, rows, lists);
        List<RunRecord> cases = new Sweeper(
                        JavaSparkContext.fromSparkContext(spark.sparkContext()), plan, new Sweeper.Store() {})
                .run();
        SweepTables tables = SweepTables.of(plan, cases);
        return new Tables(tables.runs().in(spark), tables.history().in(spark));
    }
}
