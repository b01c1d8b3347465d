package io.schwarz.internal.job.predict;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.table.Conventions;
import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.job.files.Deployment;
import io.schwarz.internal.job.files.Locations;
import io.schwarz.internal.job.files.RunFolder;
import io.schwarz.internal.job.report.RunReport;
import io.schwarz.internal.job.report.Scores;
import io.schwarz.internal.job.run.Cluster;
import io.schwarz.internal.job.run.Console;
import io.schwarz.internal.job.run.Session;
import io.schwarz.internal.job.table.Scorer;
import io.schwarz.internal.job.table.TableModel;
import io.schwarz.internal.solvers.models.regression.selection.Metrics;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A run of {@code predict}. */
public record Prediction(Cluster cluster, RunFolder folder, boolean parquet) {
    /** Scores a table. The first pass finds any fault, before a file is made. */
    public void execute(OptionValues values, Console console, long launchNanos) throws IOException {
        String modelPath = Objects.requireNonNull(values.text("model"));
        String dataPath = Objects.requireNonNull(values.text("data"));
        CompletableFuture<?> preloaded = Session.preload(cluster);
        try (Session session = Session.ifRequired(cluster, "schwarz predict")) {
            TableModel model = TableModel.read(Locations.of(modelPath, cluster.settings()));
            preloaded.join();
            session.start(true);
            double startup = (System.nanoTime() - launchNanos) / 1e9;
            Set<String> warnings =
                    new LinkedHashSet<>(Deployment.current(cluster.settings()).warnings(folder.location()));
            Location given = Locations.of(modelPath, cluster.settings());
            List.of(given, given.child(TableModel.FOLDER)).forEach(folder::spare);
            String result = parquet ? "predictions.parquet" : "predictions.csv";
            Location data = Locations.of(dataPath, cluster.settings());
            if (data.uri().equals(folder.location().child(result).uri())) {
                throw new InputException(
                        data + " is the table to score, and the predictions would replace it. Give another --out.");
            }
            folder.spare(data);
            folder.prepare(List.of(RunFolder.SUMMARY, RunReport.FILE, result));
            Scorer scorer;
            try {
                scorer = session.table(dataPath, Conventions.of(values).under(model.encoding()))
                        .reading(table ->
                                new Scorer(model, table, table.heading().listed(values, "keep"), warnings::add));
            } catch (InputException e) {
                folder.abandon();
                throw e;
            }
            Metrics metrics = scorer.metrics();
            Scores scores = new Scores(metrics, model.encoding(), Scores.Rows.LABELLED);
            Artifact predictions = parquet ? scorer.parquet() : scorer.csv();
            Supplier<Map<String, @Nullable Object>> summary = () -> {
                Map<String, @Nullable Object> fields = new LinkedHashMap<>(Map.of("command", "predict"));
                fields.put("status", "completed");
                fields.put("rows", metrics.rows());
                fields.putAll(scores.fields());
                fields.put("result", predictions.name());
                fields.put(
                        "seconds",
                        new TreeMap<>(Map.of("startup", startup, "total", (System.nanoTime() - launchNanos) / 1e9)));
                fields.put(
                        "options",
                        new TreeMap<>(Map.of(
                                "model",
                                modelPath,
                                "data",
                                dataPath,
                                "format",
                                parquet ? "parquet" : "csv",
                                "out",
                                folder.toString())));
                fields.put("warnings", warnings);
                return fields;
            };
            List<Artifact> files = new ArrayList<>(List.of(predictions));
            files.addAll(RunReport.files(summary, List.of(), scores.figures()));
            files.add(RunFolder.summary(files, summary::get));
            folder.publish(files);
            session.keepLog(folder);
            warnings.forEach(warning -> console.err().println("Warning: " + warning));
            console.out().println("Scored " + Numbers.count(metrics.rows(), "row") + ": " + scores + ".");
            console.out().println(folder.listing(files));
        }
    }
}
