package io.schwarz.spark;

import io.schwarz.ConvexProblem;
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
 * Many cases of one solving command, or of one problem of your own. It is immutable.
 *
 * <pre>{@code
 * Sweep.of("solve", "poisson", "--grid", "64").vary("overlap", 1, 2, 4).run(spark).runs().show();
 * }</pre>
 */
public final class Sweep {
    /** The tables {@code runs} and {@code history}, as the command line writes them. */
    public record Tables(Dataset<Row> runs, Dataset<Row> history) {}

    /** Makes the plan for some rows of options and lists of values. */
    private interface Planner {
        Plan of(List<Map<String, String>> rows, Map<String, List<String>> lists);
    }

    private final Planner planner;
    private final List<Map<String, String>> rows;
    private final Map<String, List<String>> lists;

    private Sweep(Planner planner, List<Map<String, String>> rows, Map<String, List<String>> lists) {
        this.planner = planner;
        this.rows = rows;
        this.lists = lists;
    }

    /** One case: a solving command, word by word as on the command line. */
    public static Sweep of(String... command) {
        List<String> words = List.of(command);
        return new Sweep((rows, lists) -> Plans.of(words, rows, lists), List.of(Map.of()), Map.of());
    }

    /** One case: a problem of your own. Its options, and their defaults, are those of {@link Schwarz#minimise}. */
    public static Sweep of(ConvexProblem problem) {
        return new Sweep((rows, lists) -> Plans.of(problem, rows, lists), List.of(Map.of()), Map.of());
    }

    /** Each case so far, with each of these values for an option. */
    public Sweep vary(String option, Object... values) {
        Map<String, List<String>> more = new LinkedHashMap<>(lists);
        more.put(option, Arrays.stream(values).map(String::valueOf).toList());
        return new Sweep(planner, rows, more);
    }

    /** A case for each row of options, times the varied values. */
    public Sweep cases(List<? extends Map<String, ?>> cases) {
        return new Sweep(
                planner,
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
     * @throws io.schwarz.InputException for an option that the command lacks, or a problem that is not serializable
     */
    public Tables run(SparkSession spark) {
        Plan plan = planner.of(rows, lists);
        List<RunRecord> cases = new Sweeper(
                        JavaSparkContext.fromSparkContext(spark.sparkContext()), plan, new Sweeper.Store() {})
                .run();
        SweepTables tables = SweepTables.of(plan, cases);
        return new Tables(tables.runs().in(spark), tables.history().in(spark));
    }
}
