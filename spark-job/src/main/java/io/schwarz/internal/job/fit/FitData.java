package io.schwarz.internal.job.fit;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.table.Encoding;
import io.schwarz.internal.datasets.table.Roles;
import io.schwarz.internal.datasets.table.Sheet;
import io.schwarz.internal.job.files.Inputs;
import io.schwarz.internal.job.run.Session;
import io.schwarz.internal.job.spark.Parcel;
import io.schwarz.internal.job.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/**
 * The tables of a fit, encoded and in memory.
 *
 * @param test the rows to score, if a sweep shares them
 */
record FitData(
        String name,
        Encoding encoding,
        LoadedRows rows,
        @Nullable LoadedRows test,
        List<String> warnings) implements Inputs.Held {
    /** The options that decide what is read. */
    static final List<String> OPTIONS =
            List.of("data", "label", "features", "ignore", "weight-column", "missing", "test", "family");

    static FitData read(
            Session session,
            OptionValues values,
            Encoding.Missing missing,
            boolean shared,
            BiConsumer<String, Encoding> check) {
        Table table = session.table(Objects.requireNonNull(values.text("data")), Roles.namedIn(values));
        Roles roles = table.roles(values).requireLabel(table.name());
        String testPath = values.text("test");
        Table test = testPath == null ? null : session.table(testPath, Roles.namedIn(values));
        FitData data = table.reading(whole -> read(whole, roles, missing, shared, check));
        try {
            return test == null
                    ? data
                    : new FitData(
                            data.name,
                            data.encoding,
                            data.rows,
                            test.reading(whole ->
                                    new LoadedRows(whole.encoded(data.encoding), (int) data.encoding.width(), shared)),
                            data.warnings);
        } catch (InputException fault) {
            data.release();
            throw fault;
        }
    }

    /** The file is parsed once. Its sheets are kept until their profile has told how to encode them. */
    private static FitData read(
            Table table, Roles roles, Encoding.Missing missing, boolean shared, BiConsumer<String, Encoding> check) {
        JavaRDD<Parcel<Sheet>> sheets = table.sheets(roles).persist(StorageLevel.MEMORY_AND_DISK());
        try {
            List<String> warnings = new ArrayList<>();
            Encoding encoding = Table.profile(sheets, roles).encoding(table.name(), missing, warnings::add);
            check.accept(table.name(), encoding);
            return new FitData(
                    table.name(),
                    encoding,
                    new LoadedRows(
                            table.encoded(sheets, encoding, roles.weight(), missing), (int) encoding.width(), shared),
                    null,
                    warnings);
        } finally {
            sheets.unpersist(true);
        }
    }

    boolean isSmall() {
        return rows.areFew() && (test == null || test.areFew());
    }

    @Override
    public void release() {
        rows.close();
        if (test != null) {
            test.close();
        }
    }
}
