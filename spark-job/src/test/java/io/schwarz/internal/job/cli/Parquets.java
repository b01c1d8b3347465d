package io.schwarz.internal.job.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.hadoop.ParquetReader;
import org.apache.parquet.hadoop.example.GroupReadSupport;

/** Reads the tables that a run has written, with parquet-mr's own reader. */
final class Parquets {
    private Parquets() {}

    /** Each row's cells as texts, by their columns' names. A null is left out. */
    static List<Map<String, String>> rows(Path table) throws IOException {
        List<Map<String, String>> rows = new ArrayList<>();
        for (String part : Invocation.names(table)) {
            if (part.endsWith(".parquet")) {
                try (ParquetReader<Group> reader = ParquetReader.builder(
                                new GroupReadSupport(),
                                new org.apache.hadoop.fs.Path(
                                        table.resolve(part).toUri()))
                        .build()) {
                    for (Group row = reader.read(); row != null; row = reader.read()) {
                        Map<String, String> cells = new HashMap<>();
                        for (int c = 0; c < row.getType().getFieldCount(); c++) {
                            if (row.getFieldRepetitionCount(c) > 0) {
                                cells.put(row.getType().getFieldName(c), row.getValueToString(c, 0));
                            }
                        }
                        rows.add(cells);
                    }
                }
            }
        }
        return rows;
    }

    static Map<String, Double> byId(Path table, String column) throws IOException {
        return rows(table).stream()
                .collect(Collectors.toMap(row -> row.get("id"), row -> Double.parseDouble(row.get(column))));
    }
}
