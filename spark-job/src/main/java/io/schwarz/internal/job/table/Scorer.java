package io.schwarz.internal.job.table;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Address;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowPartition;
import io.schwarz.internal.datasets.table.Cells;
import io.schwarz.internal.datasets.table.Encoder;
import io.schwarz.internal.datasets.table.Roles;
import io.schwarz.internal.datasets.table.Sheet;
import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.job.files.Locations;
import io.schwarz.internal.job.files.TaskFile;
import io.schwarz.internal.job.spark.Jobs;
import io.schwarz.internal.job.spark.Parcel;
import io.schwarz.internal.job.spark.SparkWorkers;
import io.schwarz.internal.solvers.models.regression.Products;
import io.schwarz.internal.solvers.models.regression.Quality;
import io.schwarz.internal.solvers.models.regression.Softmax;
import io.schwarz.internal.solvers.runtime.Doubles;
import io.schwarz.internal.solvers.runtime.Parts;
import java.io.IOException;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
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
    /** The rows that are scored at a time. */
    private static final int RUN = 256;

    private final List<String> classes;
    private final List<String> columns;
    private final JavaRDD<Parcel<Sheet>> sheets;
    private final Scoring scoring;
    private final Quality quality;

    /** Takes a row's likeliest class, and all probabilities in an array that it must not keep. */
    private interface Sink {
        void accept(int row, int best, double[] probabilities);
    }

    private record Scoring(Encoder encoder, Broadcast<Doubles> coefficients, int outputs, List<Integer> kept)
            implements Serializable {
        void score(Sheet sheet, Sink sink) {
            RowBlock block = encoder.block(sheet);
            double[] margins = new double[RUN * outputs];
            Softmax softmax = new Softmax(outputs);
            for (int row = 0; row < block.rows(); row++) {
                if (row % RUN == 0) {
                    Products.margins(
                            block,
                            row,
                            Math.min(row + RUN, block.rows()),
                            coefficients.value().values(),
                            outputs,
                            margins);
                }
                softmax.evaluate(margins, row % RUN * outputs, 0);
                sink.accept(row, softmax.likeliest(), softmax.probabilities());
            }
        }

        Quality quality(Iterator<Parcel<Sheet>> some) {
            double[] b = coefficients.value().values();
            int width = b.length / outputs - 1;
            Quality total = Quality.of(RowPartition.of(List.of(), width), b, outputs);
            while (some.hasNext()) {
                total = Quality.sum(List.of(
                        total,
                        Quality.of(
                                RowPartition.of(
                                        List.of(encoder.block(some.next().value())), width),
                                b,
                                outputs)));
            }
            return total;
        }

        byte[] lines(Sheet sheet, String[] names) {
            StringBuilder text = new StringBuilder();
            score(sheet, (row, best, probabilities) -> {
                kept.forEach(column ->
                        text.append(Cells.escaped(sheet.text(row, column))).append(','));
                text.append(names[best]);
                for (double p : probabilities) {
                    text.append(',').append(Numbers.exact(p));
                }
                text.append('\n');
            });
            return text.toString().getBytes(StandardCharsets.UTF_8);
        }

        List<Row> rows(Sheet sheet, String[] names) {
            List<Row> rows = new ArrayList<>();
            score(
                    sheet,
                    (row, best, probabilities) -> rows.add(RowFactory.create(Stream.of(
                                    kept.stream().map(column -> sheet.text(row, column)),
                                    Stream.of(names[best]),
                                    Arrays.stream(probabilities).boxed())
                            .flatMap(cells -> cells)
                            .toArray())));
            return rows;
        }
    }

    /** Reads the table, which finds any fault in it. The {@code kept} columns are copied before the predictions. */
    public Scorer(TableModel model, Table table, List<Integer> kept, Consumer<String> warnings) {
        classes = model.encoding().classes();
        columns = Stream.of(
                        kept.stream().map(table.heading().columns()::get),
                        Stream.of("prediction"),
                        classes.stream().map(name -> "p_" + name))
                .flatMap(names -> names)
                .toList();
        if (Set.copyOf(columns).size() < columns.size()) {
            throw new InputException(
                    "--keep names a column that the predictions have too. Rename it, or leave it out.");
        }
        ParsedTable parsed = table.parse(Roles.under(model.encoding(), table.heading()), kept);
        sheets = parsed.sheets();
        Scoring own = new Scoring(
                parsed.encoder(model.encoding(), warnings),
                JavaSparkContext.fromSparkContext(sheets.context()).broadcast(new Doubles(model.coefficients())),
                model.outputs(),
                kept);
        scoring = own;
        quality = Quality.sum(SparkWorkers.parts(sheets.mapPartitions(
                        some -> List.of(new Parcel<>(own.quality(some))).iterator()))
                .sums(part -> part, Quality::sum, Double.BYTES * Quality.numbers(model.outputs()), Parts.Tree.USUAL));
    }

    public Quality quality() {
        return quality;
    }

    /** predictions.csv. Tasks make the text, which passes through the driver a few partitions at a time. */
    public Artifact csv() {
        String[] names = classes.stream().map(Cells::escaped).toArray(String[]::new);
        Scoring own = scoring;
        JavaRDD<ArrayList<byte[]>> texts = sheets.mapPartitions(some -> {
            ArrayList<byte[]> text = new ArrayList<>();
            some.forEachRemaining(sheet -> text.add(own.lines(sheet.value(), names)));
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
        double bytes = 100.0 * quality.rows() * columns.size() / count;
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
        String[] names = classes.toArray(String[]::new);
        Scoring own = scoring;

        StructType schema = DataTypes.createStructType(IntStream.range(0, columns.size())
                .mapToObj(k -> DataTypes.createStructField(
                        columns.get(k), k <= own.kept.size() ? DataTypes.StringType : DataTypes.DoubleType, false))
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
                                                                .map(sheet -> own.rows(sheet, names))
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
