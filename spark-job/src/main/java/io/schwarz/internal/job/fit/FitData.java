package io.schwarz.internal.job.fit;

import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.table.Encoding;
import io.schwarz.internal.datasets.table.Roles;
import io.schwarz.internal.job.files.Inputs;
import io.schwarz.internal.job.run.Session;
import io.schwarz.internal.job.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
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
        List<String> warnings = new ArrayList<>();
        Encoding encoding = table.profile(roles).encoding(table.name(), missing, warnings::add);
        check.accept(table.name(), encoding);
        int width = (int) encoding.width();
        LoadedRows testRows = test == null ? null : new LoadedRows(test.encoded(encoding, -1, null), width, shared);
        return new FitData(
                table.name(),
                encoding,
                new LoadedRows(table.encoded(encoding, roles.weight(), missing), width, shared),
                testRows,
                warnings);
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
