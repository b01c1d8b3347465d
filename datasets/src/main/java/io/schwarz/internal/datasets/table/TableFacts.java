package io.schwarz.internal.datasets.table;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** What {@code inspect} prints of a table. */
final class TableFacts {
    private TableFacts() {}

    static Map<String, Object> of(
            TableProfile profile,
            Map<Integer, ColumnType> types,
            List<Interpretation.Account> accounts,
            List<String> warnings) {
        Roles roles = profile.roles;
        Map<String, Object> facts = new LinkedHashMap<>();
        facts.put("rows", profile.rows);
        facts.put(
                "features",
                roles.features().stream()
                        .mapToLong(i -> profile.columns[i].width())
                        .sum());
        if (roles.label() >= 0) {
            facts.put("label", profile.columns[roles.label()].name);
            Labels labels = Labels.of(profile.columns[roles.label()], roles.heading());
            if (!labels.tooMany()) {
                facts.put("classes", labels.classes().size());
                facts.put("class_names", labels.names());
            }
        }
        facts.put("rows_with_missing", profile.incomplete);
        Map<String, String> kinds = new LinkedHashMap<>();
        Arrays.stream(roles.used()).sorted().forEach(i -> {
            ColumnProfile column = profile.columns[i];
            Encoding.Kind kind =
                    types.getOrDefault(i, column.wordCount() > 0 ? ColumnType.CATEGORY : ColumnType.NUMBER).kind;
            kinds.put(
                    column.name,
                    kind == Encoding.Kind.BOOLEAN && column.wordCount() == 0
                            ? "number"
                            : kind.name().toLowerCase(Locale.ROOT));
        });
        facts.put("column_types", kinds);
        facts.put("columns", accounts.stream().map(TableFacts::fields).toList());
        facts.put("warnings", warnings);
        return facts;
    }

    private static Map<String, Object> fields(Interpretation.Account account) {
        Map<String, Object> fields = new LinkedHashMap<>(Map.of("name", account.column()));
        fields.put("read_as", account.type());
        fields.put("features", account.features());
        fields.put("missing", account.missing());
        fields.put("note", account.note());
        return fields;
    }
}
