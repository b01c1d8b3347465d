package io.schwarz.internal.job.predict;

import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.job.files.Json;
import io.schwarz.internal.job.files.Locations;
import io.schwarz.internal.job.files.RunFolder;
import io.schwarz.internal.job.report.Figure;
import io.schwarz.internal.job.report.RunReport;
import io.schwarz.internal.job.run.Cluster;
import io.schwarz.internal.job.run.Console;
import io.schwarz.internal.job.run.Session;
import io.schwarz.internal.job.table.Scorer;
import io.schwarz.internal.job.table.TableModel;
import io.schwarz.internal.solvers.logistic.Quality;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A run of {@code predict}. */
public record Prediction(Cluster cluster, RunFolder folder, boolean parquet) {
    /** Scores a table. The first pass finds any fault, before a file is made. */
    public void execute(String modelPath, String dataPath, Console console, long launchNanos) throws IOException {
        CompletableFuture<?> preloaded = Session.preload(cluster);
        TableModel model = TableModel.read(Locations.of(modelPath, cluster.settings()));
        preloaded.join();
        try (Session session = new Session(cluster, "schwarz predict").start(true)) {
            double startup = (System.nanoTime() - launchNanos) / 1e9;
            Set<String> named = model.encoding().columns().stream()
                    .map(column -> column.name().toLowerCase(Locale.ROOT))
                    .collect(Collectors.toSet());
            Scorer scorer = session.table(dataPath, named).reading(table -> new Scorer(model, table));
            Quality quality = scorer.quality();
            Artifact predictions = parquet ? scorer.parquet() : scorer.csv();
            Supplier<Map<String, @Nullable Object>> summary = () -> {
                Map<String, @Nullable Object> fields = new LinkedHashMap<>(Map.of("command", "predict"));
                fields.put("status", "completed");
                fields.put("rows", quality.rows());
                fields.putAll(quality.fields());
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
                fields.put("warnings", List.of());
                return fields;
            };
            List<Artifact> files = new ArrayList<>(List.of(predictions));
            files.addAll(RunReport.files(
                    summary,
                    List.of(),
                    Figure.confusion(
                            "On the rows that have a label.", model.encoding().classes(), quality.confusion())));
            files.add(Json.file(RunFolder.SUMMARY, summary::get));
            folder.prepare();
            folder.publish(files);
            session.keepLog(folder);
            console.out().println("Scored " + Numbers.count(quality.rows(), "row") + ": " + quality + ".");
            console.out().println(folder.listing(files));
        }
    }
}
