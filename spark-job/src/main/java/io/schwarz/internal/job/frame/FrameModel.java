package io.schwarz.internal.job.frame;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.datasets.table.Cells;
import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.job.files.Json;
import io.schwarz.internal.job.files.Locations;
import io.schwarz.internal.job.files.RunFolder;
import io.schwarz.internal.job.files.Snapshot;
import io.schwarz.internal.job.table.FrameScorer;
import io.schwarz.internal.job.table.FrameTable;
import io.schwarz.internal.job.table.TableModel;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** The files of a fit on a caller's session. It keeps them in memory, so the folder that they came from may go. */
public record FrameModel(SparkSession spark, TableModel model, Map<String, @Nullable Object> summary, Snapshot files) {
    /** A cell of one of our CSV files, and the mark that ends it. */
    private static final Pattern CELL = Pattern.compile("((?:\"[^\"]*+\")++|[^,\r\n]*+)(,|\r?\n)");

    static JavaSparkContext context(SparkSession spark) {
        if (spark.getClass().getName().contains(".connect.")) {
            throw new InputException(
                    "Schwarz.fit and Schwarz.load need a classic session, so on Spark Connect use an Estimator.");
        }
        return JavaSparkContext.fromSparkContext(spark.sparkContext());
    }

    private static Location location(SparkSession spark, String path) {
        return Locations.of(path, Locations.settingsOf(context(spark)));
    }

    /** From the folder of a fit, or from its {@code model}. */
    public static FrameModel load(SparkSession spark, String path) {
        return read(spark, location(spark, path));
    }

    static FrameModel read(SparkSession spark, Location folder) {
        TableModel model = TableModel.read(folder);
        Snapshot files = Snapshot.read(folder, TableModel.FOLDER);
        return new FrameModel(
                spark,
                model,
                files.text(RunFolder.SUMMARY).isPresent()
                        ? Json.read(folder.child(RunFolder.SUMMARY), fields -> fields)
                        : Map.of(),
                files);
    }

    public Dataset<Row> coefficients() {
        return frame(Snapshot.of(List.of(model.table()))
                .text(TableModel.COEFFICIENT_TABLE)
                .orElseThrow());
    }

    public Optional<Dataset<Row>> inference() {
        return files.text("inference.csv").map(this::frame);
    }

    public Optional<Dataset<Row>> effects() {
        return files.text(TableModel.EFFECT_TABLE).map(csv -> frame(csv, 2));
    }

    private Dataset<Row> frame(String csv) {
        return frame(csv, 1);
    }

    /** A file that has names in so many first columns, and numbers or empty cells in the others. That of the effects ends with a count. */
    private Dataset<Row> frame(String csv, int named) {

        StructType schema = new StructType();
        List<Row> rows = new ArrayList<>();
        List<@Nullable Object> cells = new ArrayList<>();
        boolean header = true;
        for (Matcher cell = CELL.matcher(csv); cell.find(); ) {
            String text = Cells.unescaped(cell.group(1));
            boolean counts = named > 1 && (header ? schema.size() : cells.size()) > named;
            if (header) {
                schema = schema.add(
                        text,
                        schema.size() < named
                                ? DataTypes.StringType
                                : counts ? DataTypes.LongType : DataTypes.DoubleType);
            } else {
                cells.add(
                        cells.size() < named
                                ? text
                                : text.isEmpty()
                                        ? null
                                        : counts
                                                ? (Object) (long) Cells.number(text, false)
                                                : (Object) Cells.number(text, false));
            }
            if (!cell.group(2).equals(",")) {
                if (!header && cells.size() != schema.fields().length) {
                    throw new InputException("The model's table of estimates is damaged. Fit it again.");
                }
                if (!header) {
                    rows.add(RowFactory.create(cells.toArray()));
                }
                header = false;
                cells.clear();
            }
        }
        return spark.createDataFrame(rows, schema);
    }

    public Dataset<Row> transform(Dataset<Row> table) {
        context(table.sparkSession());
        return FrameScorer.transform(model, new FrameTable(table, FrameFit.TABLE));
    }

    /** Writes a run's folder, with the command's care for the files that are there. */
    public void save(String path, boolean overwrite) {
        List<Artifact> artifacts = files.artifacts();
        try (RunFolder folder = RunFolder.at(location(spark, path), overwrite, false)) {
            folder.prepare(artifacts.stream().map(Artifact::name).toList());
            folder.publish(artifacts);
        } catch (InputException e) {
            throw new InputException(String.valueOf(e.getMessage())
                    .replace("--out must", "The path must")
                    .replace("--out", "path")
                    .replace("--overwrite", "ask to overwrite")
                    .replace(" to replace it", " it"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
