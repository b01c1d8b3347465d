package io.schwarz.internal.job.fit;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.table.Conventions;
import io.schwarz.internal.datasets.table.Encoder;
import io.schwarz.internal.datasets.table.Encoding;
import io.schwarz.internal.datasets.table.Interpretation;
import io.schwarz.internal.datasets.table.Roles;
import io.schwarz.internal.datasets.table.TableProfile;
import io.schwarz.internal.job.files.Inputs;
import io.schwarz.internal.job.run.Session;
import io.schwarz.internal.job.table.ParsedTable;
import io.schwarz.internal.job.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The tables of a fit, encoded and in memory.
 *
 * @param accounts how each column was read
 * @param countedRows how many rows the weights stand for, if they look like counts; otherwise 0
 */
record FitData(
        String name,
        Encoding encoding,
        List<Interpretation.Account> accounts,
        long countedRows,
        LoadedRows rows,
        @Nullable LoadedRows test,
        List<String> warnings)
        implements Inputs.Held {
    /** The options that decide what is read. */
    static final List<String> OPTIONS = Stream.of(
                    List.of("data", "missing", "test", "family", "cv"), Roles.OPTIONS, Conventions.OPTIONS)
            .flatMap(List::stream)
            .toList();

    static FitData read(
            Session session, OptionValues values, FitOptions options, Conventions conventions, boolean shared) {
        Table table = session.table(Objects.requireNonNull(values.text("data")), conventions);

        String testPath = values.text("test");
        Table test = testPath == null ? null : session.table(testPath, conventions);
        FitData data = table.reading(whole -> whole.profiling(
                Roles.of(whole.heading(), values).requireLabel(!options.family().hasClasses()),
                (parsed, profile) -> read(whole, parsed, profile, options, shared)));
        try {
            return test == null ? data : test.reading(whole -> data.withTest(whole, options, shared));
        } catch (InputException fault) {
            data.release();
            throw fault;
        }
    }

    private static FitData read(
            Table table, ParsedTable parsed, TableProfile profile, FitOptions options, boolean shared) {
        List<String> warnings = new ArrayList<>(table.warnings());
        Interpretation meaning = new Interpretation(
                profile, options.missing(), options.specification().folds() > 0);
        boolean turned = meaning.areWeightsTurned();
        Encoding encoding = meaning.encoding(options.family().toString(), parsed::profile, warnings::add);
        options.check(table.name(), encoding);
        Encoder encoder = new Encoder(
                encoding,
                table.heading(),
                options.family(encoding)::requirement,
                parsed.roles().weight(),
                turned,
                options.missing());
        return new FitData(
                table.name(),
                encoding,
                meaning.accounts(),
                meaning.countedRows(),
                new LoadedRows(parsed.encoded(encoder), (int) encoding.width(), shared),
                null,
                warnings);
    }

    private FitData withTest(Table table, FitOptions options, boolean shared) {
        try (ParsedTable parsed = table.parse(Roles.under(encoding, table.heading()), List.of())) {
            List<String> all = new ArrayList<>(warnings);
            all.addAll(table.warnings());
            return new FitData(
                    name,
                    encoding,
                    accounts,
                    countedRows,
                    rows,
                    new LoadedRows(
                            parsed.encoded(parsed.encoder(encoding, options.family(encoding), all::add)),
                            (int) encoding.width(),
                            shared),
                    all);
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
