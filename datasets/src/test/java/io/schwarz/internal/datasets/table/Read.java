package io.schwarz.internal.datasets.table;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.LocalFile;
import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.rows.RowBlock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A text table as a fit reads it, without Spark. */
record Read(Encoding encoding, List<RowBlock> blocks, List<String> warnings, Interpretation meaning) {
    /** Options are pairs of a name and a value. */
    static OptionValues options(String... pairs) {
        Map<String, List<String>> values = new HashMap<>();
        for (int k = 0; k < pairs.length; k += 2) {
            values.put(pairs[k], List.of(pairs[k + 1]));
        }
        return new OptionValues(values);
    }

    static Dialect dialect(Location file, String... options) {
        Dialect dialect = TextPart.sniff(file, Conventions.of(options(options)));
        if (dialect == null) {
            throw new InputException(file + " is empty.");
        }
        return dialect;
    }

    static Heading heading(Location file, String... options) {
        Dialect dialect = dialect(file, options);
        return new Heading(
                file.toString(),
                dialect.columns(),
                dialect.delimiter(),
                dialect.decimalComma(),
                Conventions.of(options(options)));
    }

    /** Each row's line and cells, as they were written. */
    static List<String> listing(Location file, List<TextPart> parts) {
        Heading heading = heading(file);
        BitSet all = new BitSet();
        all.set(0, heading.columns().size());
        return parts.stream()
                .flatMap(part -> part.sheets(file, dialect(file), true, Map.of(), new Sheet.Wanted(heading, all, all)))
                .flatMap(sheet -> IntStream.range(0, sheet.rows())
                        .mapToObj(row -> sheet.lines()[row]
                                + all.stream()
                                        .mapToObj(column -> "|" + sheet.text(row, column))
                                        .collect(Collectors.joining())))
                .toList();
    }

    static Read of(Path path, byte[] bytes, String... options) throws IOException {
        Location file = new LocalFile(Files.write(path, bytes));
        Roles roles = Roles.of(heading(file, options), options(options))
                .requireLabel(options(options).text("family") != null);
        List<Sheet> sheets;
        try (Stream<Sheet> stream = TextPart.whole(file.toString())
                .sheets(file, dialect(file, options), true, Map.of(), roles.wanted(List.of()))) {
            sheets = stream.toList();
        }
        boolean selective = List.of(options).contains("cv");
        Encoding.Missing missing = selective ? Encoding.Missing.INDICATOR : Encoding.Missing.MEAN;
        Interpretation meaning = new Interpretation(
                profile(sheets, roles, profile(sheets, roles, List.of()).unsettled()), missing, selective);
        List<String> warnings = new ArrayList<>();
        Encoding encoding = meaning.encoding("any", some -> profile(sheets, some, List.of()), warnings::add);
        return new Read(
                encoding,
                sheets.stream()
                        .map(new Encoder(encoding, roles, response -> null, false, missing)::block)
                        .toList(),
                warnings,
                meaning);
    }

    private static TableProfile profile(List<Sheet> sheets, Roles roles, List<Integer> listed) {
        TableProfile profile = new TableProfile(roles, listed);
        sheets.forEach(profile::add);
        return profile;
    }

    List<String> features() {
        return encoding.featureNames().toList();
    }
}
