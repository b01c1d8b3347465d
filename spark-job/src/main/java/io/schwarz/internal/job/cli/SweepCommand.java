package io.schwarz.internal.job.cli;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.table.Cells;
import io.schwarz.internal.datasets.table.Conventions;
import io.schwarz.internal.datasets.table.Dialect;
import io.schwarz.internal.datasets.table.Encoding;
import io.schwarz.internal.datasets.table.Heading;
import io.schwarz.internal.datasets.table.Sheet;
import io.schwarz.internal.datasets.table.TextPart;
import io.schwarz.internal.job.command.Command;
import io.schwarz.internal.job.command.SolvingOptions;
import io.schwarz.internal.job.command.Specs;
import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.job.files.Locations;
import io.schwarz.internal.job.files.RunFolder;
import io.schwarz.internal.job.files.RunRecord;
import io.schwarz.internal.job.report.SweepReport;
import io.schwarz.internal.job.run.Cluster;
import io.schwarz.internal.job.run.Console;
import io.schwarz.internal.job.run.Progress;
import io.schwarz.internal.job.run.Session;
import io.schwarz.internal.job.sweep.Plan;
import io.schwarz.internal.job.sweep.SweepFolder;
import io.schwarz.internal.job.sweep.Sweeper;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;

/** {@code schwarz sweep}. */
final class SweepCommand implements Command {
    private static final int FAILURES_SHOWN = 5;

    @Override
    public CommandSpec spec() {
        Specs specs = new Specs(
                        "sweep",
                        "Run many cases of a solving command into Parquet tables.",
                        "sweep --vary method=plain,momentum --vary overlap=1,2,4 -- solve poisson --grid 64")
                .explain(
                        "It runs each row of --cases with every combination of the --vary lists. Its own options come before --.")
                .rest("COMMAND", "A solving command with its options, after --.")
                .repeated("vary", "OPTION=A,B", "The values of an option or argument. May be repeated.")
                .option("cases", "FILE.csv", "A column for each option, and a row for each case.")
                .flag("resume", "Run only the cases that are missing from --out, or have failed.");
        return SolvingOptions.declarePlaces(specs).build();
    }

    @Override
    public int run(OptionValues values, Console console, long launchNanos) throws IOException {
        Cluster outer = Cluster.read(values);
        Map<String, String> settings = new HashMap<>(outer.settings());
        String file = values.text("cases");
        Plan plan = Plans.of(
                values.all("command"),
                file == null ? List.of(Map.of()) : rows(Locations.of(file, settings)),
                lists(values.all("vary")));
        OptionValues inner = plan.job().values();
        settings.putAll(Cluster.read(inner).settings());
        Cluster cluster = new Cluster(
                Cluster.EngineName.AUTO, outer.master() != null ? outer.master() : inner.text("master"), settings);
        try (RunFolder folder = SolvingOptions.folder("sweep", values);
                Session session = new Session(cluster, "schwarz sweep").start(true);
                Progress progress = new Progress(console, !values.flag("quiet") && !inner.flag("quiet"), launchNanos)) {
            AtomicInteger done = new AtomicInteger();
            SweepFolder store = new SweepFolder(
                    folder,
                    plan,
                    values.flag("resume"),
                    run -> progress.show(
                            (double) done.incrementAndGet() / plan.varied().size(),
                            () -> "case " + done + " of " + plan.varied().size()));
            try {
                List<RunRecord> cases = new Sweeper(session.context(), plan, store).run();
                List<Artifact> files = store.publish(cases);
                progress.close();
                IntStream.range(0, cases.size())
                        .filter(i -> cases.get(i).isFailure())
                        .limit(FAILURES_SHOWN)
                        .forEach(i -> console.err()
                                .println("Run " + (i + 1) + " failed: "
                                        + cases.get(i).field("error")));
                console.out().println(SweepReport.sentence(cases));
                console.out().println(folder.listing(files));
                return cases.stream().allMatch(RunRecord::isSuccess) ? SUCCESS : NOT_CONVERGED;
            } finally {
                session.keepLog(folder);
            }
        }
    }

    private static Map<String, List<String>> lists(List<String> varied) {
        Map<String, List<String>> lists = new LinkedHashMap<>();
        for (String text : varied) {
            int equals = text.indexOf('=');
            List<String> list = split(text.substring(equals + 1));
            if (equals < 1 || list.contains("")) {
                throw OptionValues.invalid("vary", "OPTION=A,B,...", text);
            }
            if (lists.put(text.substring(0, equals), list) != null) {
                throw new InputException("--" + text.substring(0, equals) + " is varied twice. Give it once.");
            }
        }
        return lists;
    }

    /** A comma within a formula's parentheses separates nothing. */
    private static List<String> split(String text) {
        List<String> values = new ArrayList<>();
        for (int i = 0, from = 0, depth = 0; i <= text.length(); i++) {
            char next = i < text.length() ? text.charAt(i) : ',';
            depth += next == '(' ? 1 : next == ')' ? -1 : 0;
            if (next == ',' && (depth <= 0 || i == text.length())) {
                values.add(text.substring(from, i).strip());
                from = i + 1;
            }
        }
        return values;
    }

    /** An empty cell leaves the command's own value. */
    private static List<Map<String, String>> rows(Location file) {
        Conventions conventions = Conventions.of(new OptionValues(Map.of()), Encoding.LITERAL);
        Dialect dialect = TextPart.sniff(file, conventions);
        if (dialect == null || dialect.header().isEmpty()) {
            throw new InputException(file + (dialect == null ? " is empty." : " has no header.")
                    + " Its first row must name the options.");
        }
        BitSet all = new BitSet();
        all.set(0, dialect.columns().size());
        Heading heading = new Heading(
                file.toString(), dialect.columns(), dialect.delimiter(), dialect.decimalComma(), conventions);
        try (Stream<Sheet> sheets = TextPart.whole(file.toString())
                .sheets(file, dialect, true, Map.of(), new Sheet.Wanted(heading, all, all))) {
            return sheets.flatMap(sheet -> IntStream.range(0, sheet.rows()).mapToObj(row -> {
                        Map<String, String> values = new LinkedHashMap<>();
                        all.stream()
                                .filter(i -> !Cells.isMissing(sheet.text(row, i)))
                                .forEach(i -> {
                                    String cell = sheet.text(row, i);
                                    values.put(
                                            dialect.columns().get(i),
                                            dialect.decimalComma() && !Double.isNaN(Cells.number(cell, true))
                                                    ? cell.replace(',', '.')
                                                    : cell);
                                });
                        return values;
                    }))
                    .limit(1_000_000)
                    .toList();
        }
    }
}
