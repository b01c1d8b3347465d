package io.schwarz.internal.datasets.table;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.collect.DoubleList;
import io.schwarz.internal.datasets.collect.IntList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Lines of the form {@code label [qid:n] index:value ... [# comment]}. */
final class Libsvm {
    static final List<String> COLUMNS = List.of("label", "features");

    private Libsvm() {}

    /** Whether a file's first lines have that form. A later fault then gets an error of this format. */
    static boolean describes(List<String> lines) {
        return lines.stream()
                .map(line -> line.split("#", 2)[0].strip().split("\\s+"))
                .filter(words -> words.length > 1)
                .findFirst()
                .map(words -> !words[0].matches(".*[,;|\"].*")
                        && words[1].matches("(\\d+|qid):[^:;,|]+")
                        && words[words.length - 1].contains(":"))
                .orElse(false);
    }

    /** The row, or null for a comment. */
    static @Nullable TableRow parse(String file, long line, String text) {
        int end = text.indexOf('#') < 0 ? text.length() : text.indexOf('#');
        String label = null;
        IntList indices = new IntList();
        DoubleList values = new DoubleList();
        boolean rising = true;
        for (int from = 0, to = 0; from < end; from = ++to) {
            int colon = -1;
            for (; to < end && text.charAt(to) > ' '; to++) {
                colon = text.charAt(to) == ':' ? to : colon;
            }
            if (to > from && label == null && colon < 0) {
                label = text.substring(from, to);
            } else if (to > from && !text.startsWith("qid:", from)) {
                double index = colon < 0 ? Double.NaN : Cells.number(text.substring(from, colon), false);
                double value = colon < 0 ? Double.NaN : Cells.number(text.substring(colon + 1, to), false);
                if (!(index >= 0 && index == (int) index)
                        || (Double.isNaN(value)
                                && (colon + 1 == to || !Cells.isMissing(text.substring(colon + 1, to))))) {
                    throw new InputException(
                            file + ", line " + line + ": '" + text.substring(from, Math.min(to, from + 40))
                                    + "' is not INDEX:VALUE, with a whole number from 0 to 2^31 and a number. Correct it.");
                }
                rising &= indices.size() == 0 || indices.get(indices.size() - 1) < index;
                indices.add((int) index);
                values.add(value);
            }
        }
        if (label == null && indices.size() == 0) {
            return null;
        }
        if (!rising && Arrays.stream(indices.toArray()).distinct().count() < indices.size()) {
            throw new InputException(file + ", line " + line + ": an index occurs twice. Keep one of its values.");
        }
        return new TableRow(line, new Object[] {
            Objects.requireNonNullElse(label, ""), new TableRow.Sparse(-1, indices.toArray(), values.toArray())
        });
    }
}
