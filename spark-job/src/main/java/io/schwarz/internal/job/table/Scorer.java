package io.schwarz.internal.job.table;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Address;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowPartition;
import io.schwarz.internal.datasets.table.Cells;
import io.schwarz.internal.datasets.table.Encoder;
import io.schwarz.internal.datasets.table.ModelTerms;
import io.schwarz.internal.datasets.table.Roles;
import io.schwarz.internal.datasets.table.Sheet;
import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.job.files.Locations;
import io.schwarz.internal.job.files.TaskFile;
import io.schwarz.internal.job.spark.Jobs;
import io.schwarz.internal.job.spark.Parcel;
import io.schwarz.internal.job.spark.SparkWorkers;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.models.regression.effects.EffectTable;
import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.models.regression.selection.Metrics;
import io.schwarz.internal.solvers.runtime.Doubles;
import java.io.IOException;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** Applies a model to every row of a table, which it reads once and keeps. */
public final class Scorer {
    private final List<String> columns;
    private final JavaRDD<Parcel<Sheet>> sheets;
    private final Scoring scoring;
    private final Metrics metrics;

    private record Scoring(
            Encoder encoder,
            Family family,
            List<String> classes,
            Broadcast<Doubles> coefficients,
            Broadcast<Parcel<EffectTable>> effects,
            double[] baseline,
            List<Integer> kept)
            implements Serializable {
        void score(Sheet sheet, Predictions.Sink sink) {
            new Predictions(family, classes)
                    .score(block(sheet), coefficients.value().values(), sink);
        }

        private RowBlock block(Sheet sheet) {
            return effects.value().value().added(encoder.block(sheet));
        }

        double[] unseen(Parcel<Sheet> sheet) {
            return effects.value().value().unseen(encoder.block(sheet.value()));
        }

        Metrics metrics(Iterator<Parcel<Sheet>> some) {
            Metrics total = metrics(List.of());
            while (some.hasNext()) {
                total = Metrics.sum(
                        List.of(total, metrics(List.of(block(some.next().value())))));
            }
            return total;
        }

        private Metrics metrics(List<RowBlock> blocks) {
            double[] b = coefficients.value().values();
            return Metrics.of(RowPartition.of(blocks, b.length / family.outputs() - 1), family, b, baseline);
        }

        byte[] lines(Sheet sheet) {
            StringBuilder text = new StringBuilder();
            Map<String, String> escaped = new HashMap<>();
            score(sheet, (row, likeliest, numbers) -> {
                kept.forEach(column ->
                        text.append(Cells.escaped(sheet.text(row, column))).append(','));
                if (likeliest != null) {
                    text.append(escaped.computeIfAbsent(likeliest, Cells::escaped))
                            .append(',');
                }
                for (int k = 0; k < numbers.length; k++) {
                    text.append(Double.isNaN(numbers[k]) ? "" : Numbers.exact(numbers[k]))
                            .append(k + 1 < numbers.length ? ',' : '\n');
                }
            });
            return text.toString().getBytes(StandardCharsets.UTF_8);
        }

        List<Row> rows(Sheet sheet) {
            List<Row> rows = new ArrayList<>();
            score(
                    sheet,
                    (row, likeliest, numbers) -> rows.add(RowFactory.create(Stream.of(
                                    kept.stream().map(column -> sheet.text(row, column)),
                                    Stream.ofNullable(likeliest),
                                    Arrays.stream(numbers).boxed())
                            .flatMap(cells -> cells)
                            .toArray())));
            return rows;
        }
    }

    /** Reads the table, which finds any fault in it. The {@code kept} columns are copied before the predictions. */
    public Scorer(TableModel model, Table table, List<Integer> kept, Consumer<String> warnings) {
        List<String> classes = model.encoding().classes();
        columns = Stream.concat(
                        kept.stream().map(table.heading().columns()::get),
                        new Predictions(model.family(), classes).columns().stream())
                .toList();
        if (Set.copyOf(columns).size() < columns.size()) {
            throw new InputException(
                    "--keep names a column that the predictions have too. Rename it, or leave it out.");
        }
        table.warnings().forEach(warnings);
        ParsedTable parsed = table.parse(Roles.under(model.encoding(), table.heading()), kept);
        sheets = parsed.sheets();
        JavaSparkContext context = JavaSparkContext.fromSparkContext(sheets.context());
        Scoring own = new Scoring(
                parsed.encoder(model.encoding(), model.family(), warnings),
                model.family(),
                classes,
                context.broadcast(new Doubles(model.effects().coefficients(model.coefficients()))),
                context.broadcast(new Parcel<>(model.effects())),
                model.baseline(),
                kept);
        scoring = own;
        metrics = Metrics.sum(SparkWorkers.parts(sheets.mapPartitions(
                        some -> List.of(new Parcel<>(own.metrics(some))).iterator()))
                .sums(part -> part, Metrics::sum, Double.BYTES * Metrics.numbers(model.family()), 0));
        if (!model.effects().isEmpty()) {
            tellUnseen(table.name(), model.encoding().terms().effects(), warnings);
        }
    }

    private void tellUnseen(String table, List<ModelTerms.Effect> factors, Consumer<String> warnings) {
        Scoring own = scoring;
        double[] counts =
                sheets.map(own::unseen).fold(new double[factors.size() + 1], (a, b) -> Dense.combine(1, a, 1, b));
        if (counts[factors.size()] > 0) {
            warnings.accept(
                    table + ": the prediction is left empty in " + Numbers.count((long) counts[factors.size()], "row")
                            + ", since the model has no fixed effect for a level of "
                            + IntStream.range(0, factors.size())
                                    .filter(f -> !factors.get(f).random() && counts[f] > 0)
                                    .mapToObj(f -> "'" + factors.get(f).name() + "'")
                                    .collect(Collectors.joining(" or "))
                            + " there. Such a level is new or missing, or its rows were dropped from the fit.");
        }
        IntStream.range(0, factors.size())
                .filter(f -> factors.get(f).random() && 2 * counts[f] > metrics.rows())
                .forEach(f -> warnings.accept(table + ": most rows have a level of '"
                        + factors.get(f).name() + "' that the model lacks, and so a random effect of 0."));
    }

    public Metrics metrics() {
        return metrics;
    }

    /** predictions.csv. Tasks make the text, which passes through the driver a few partitions at a time. */
    public Artifact csv() {

        Scoring own = scoring;
        JavaRDD<ArrayList<byte[]>> texts = sheets.mapPartitions(some -> {
            ArrayList<byte[]> text = new ArrayList<>();
            some.forEachRemaining(sheet -> text.add(own.lines(sheet.value())));
            return List.of(text).iterator();
        });
        return new Artifact("predictions.csv", out -> {
            out.write(columns.stream()
                    .map(Cells::escaped)
                    .collect(Collectors.joining(",", "", "\n"))
                    .getBytes(StandardCharsets.UTF_8));
            inWaves(texts, some -> {
                for (byte[] text : some.stream().flatMap(List::stream).toList()) {
                    out.write(text);
                }
            });
        });
    }

    private interface Receiver<T> {
        void accept(List<T> wave) throws IOException;
    }

    /** Takes as many partitions at a time as the driver could hold the predictions of. */
    private <T extends Serializable> void inWaves(JavaRDD<T> results, Receiver<T> receiver) throws IOException {
        int count = results.getNumPartitions();
        // A cell is some 20 bytes, and Spark holds a few copies of a result.
        double bytes = 100.0 * metrics.rows() * columns.size() / count;
        int wave = (int) Math.max(1, Math.min(count, Runtime.getRuntime().maxMemory() / 4.0 / bytes));
        for (int first = 0; first < count; first += wave) {
            receiver.accept(Jobs.run(
                    results,
                    IntStream.range(first, Math.min(count, first + wave))
                            .boxed()
                            .toList(),
                    result -> result));
        }
    }

    /** predictions.parquet, which the executors write. */
    public Artifact parquet() {

        Scoring own = scoring;

        StructType schema = DataTypes.createStructType(IntStream.range(0, columns.size())
                .mapToObj(k -> DataTypes.createStructField(
                        columns.get(k),
                        k < columns.size() - Math.max(1, own.classes.size())
                                ? DataTypes.StringType
                                : DataTypes.DoubleType,
                        false))
                .toList());
        return Artifact.folder("predictions.parquet", folder -> {
            folder.makeFolder();
            Address address = Locations.address(folder);
            inWaves(
                    sheets.mapPartitionsWithIndex(
                            (partition, some) -> {
                                List<Sheet> all = new ArrayList<>();
                                some.forEachRemaining(sheet -> all.add(sheet.value()));
                                return List.of(new Parcel<>(TaskFile.write(
                                                address,
                                                String.format(Locale.ROOT, "part-%05d.parquet", partition),
                                                out -> ParquetOutput.write(
                                                        out,
                                                        schema,
                                                        all.stream()
                                                                .map(sheet -> own.rows(sheet))
                                                                .flatMap(List::stream)
                                                                .iterator()))))
                                        .iterator();
                            },
                            false),
                    files -> TaskFile.complete(
                            folder, files.stream().map(Parcel::value).toList()));
            folder.child("_SUCCESS").create().close();
        });
    }
}
