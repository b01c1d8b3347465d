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
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The tables of a fit, encoded and in memory.
 *
 * @param accounts how each column was read
 * @param tableRows all its rows, of which some may have been dropped for missing values
 * @param clusters how many kinds of cluster the rows are tagged with
 * @param countedRows how many rows the weights stand for, if they look like counts; otherwise 0
 */
record FitData(
        String name,
        Encoding encoding,
        List<Interpretation.Account> accounts,
        long tableRows,
        int clusters,
        long countedRows,
        LoadedRows rows,
        @Nullable LoadedRows test,
        List<String> warnings)
        implements Inputs.Held {
    /** The options that decide what is read. */
    static final List<String> OPTIONS = Stream.of(
                    List.of("data", "missing", "test", "family", "cv", "spline", "variance-power"),
                    Roles.OPTIONS,
                    Conventions.OPTIONS)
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
        Roles roles = parsed.roles();
        Encoding plain = meaning.encoding(options.family().name().toString(), parsed::profile, warnings::add);
        options.check(table.name(), plain);
        Function<Encoding, Encoder> encoders =
                some -> new Encoder(some, roles, options.family(some)::requirement, turned, options.missing());
        Encoding encoding = DerivedTerms.add(
                plain, table.heading(), options.values(), () -> parsed.encoded(encoders.apply(plain)), profile.rows());
        options.check(table.name(), encoding);
        checkClusters(roles, warnings::add);
        Encoder encoder = encoders.apply(encoding);
        return new FitData(
                table.name(),
                encoding,
                meaning.accounts(),
                profile.rows(),
                roles.clusters().size(),
                meaning.countedRows(),
                new LoadedRows(
                        parsed.encoded(encoder),
                        (int) encoding.width(),
                        shared || roles.effects().isEmpty() ? null : parsed.levelNames(),
                        shared),
                null,
                warnings);
    }

    private static void checkClusters(Roles roles, Consumer<String> warnings) {
        if (roles.clusters().size() > 2) {
            throw new InputException("--cluster takes one or two kinds of cluster, but has "
                    + roles.clusters().size() + ". A:B makes one of two columns.");
        }
        roles.clusters().stream()
                .flatMap(List::stream)
                .filter(i -> !roles.chosen() && roles.features().contains(i))
                .findFirst()
                .map(roles.heading().columns()::get)
                .ifPresent(name -> warnings.accept(
                        "'" + name + "' names the clusters, and is a feature too. If it should not be, give --ignore '"
                                + name + "'."));
    }

    private FitData withTest(Table table, FitOptions options, boolean shared) {
        try (ParsedTable parsed = table.parse(Roles.under(encoding, table.heading()), List.of())) {
            List<String> all = new ArrayList<>(warnings);
            all.addAll(table.warnings());
            return new FitData(
                    name,
                    encoding,
                    accounts,
                    tableRows,
                    clusters,
                    countedRows,
                    rows,
                    new LoadedRows(
                            parsed.encoded(parsed.encoder(encoding, options.family(encoding), all::add)),
                            (int) encoding.width(),
                            null,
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
