package io.schwarz.internal.datasets.table;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/**
 * All the distinct texts of a column that has too many for its profile, with their counts. Each task makes one of its own sheets, and a
 * shuffle by the texts' hashes brings equal ones together. So they are counted before any comes to the driver.
 */
public final class Dictionary implements Serializable {
    private static final long serialVersionUID = 1;

    final Vocabulary words = new Vocabulary(Integer.MAX_VALUE);
    final Vocabulary quantities = new Vocabulary(Integer.MAX_VALUE);

    /** That of one column of some sheets, split among so many partitions. */
    public static Map<Integer, Dictionary> split(Iterator<Sheet> sheets, int column, int partitions) {
        Map<Integer, Dictionary> shares = new HashMap<>();
        sheets.forEachRemaining(sheet -> {
            ObjIntConsumer<Token> adder = (token, count) -> {
                if (count > 0 && token.form() != Token.Form.MISSING) {
                    Dictionary share = shares.computeIfAbsent(
                            Math.floorMod(token.text().hashCode(), partitions), none -> new Dictionary());
                    (token.isQuantity() ? share.quantities : share.words)
                            .add(token.text(), new Vocabulary.Use(count, sheet.file()));
                }
            };
            int[] counts = new int[sheet.tokens().length];
            for (int row = 0; row < sheet.rows(); row++) {
                long cell = sheet.cell(row, column);
                if (Sheet.isNumber(cell)) {
                    adder.accept(sheet.token(cell), 1);
                } else {
                    counts[Sheet.code(cell)]++;
                }
            }
            IntStream.range(0, counts.length).forEach(code -> adder.accept(sheet.tokens()[code], counts[code]));
        });
        return shares;
    }

    public static Dictionary merged(List<Dictionary> parts) {
        Dictionary all = new Dictionary();
        parts.forEach(part -> {
            all.words.addAll(part.words);
            all.quantities.addAll(part.quantities);
        });
        return all;
    }

    public long size() {
        return (long) words.uses().size() + quantities.uses().size();
    }
}
