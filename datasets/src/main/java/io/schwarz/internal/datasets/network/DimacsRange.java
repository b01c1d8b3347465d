package io.schwarz.internal.datasets.network;

import io.schwarz.internal.datasets.collect.DoubleList;
import io.schwarz.internal.datasets.collect.LongList;
import io.schwarz.internal.datasets.io.ByteScanner;
import io.schwarz.internal.datasets.io.Decoding;
import io.schwarz.internal.datasets.io.LineRange;
import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.datasets.table.IdRows;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/**
 * Some lines of a DIMACS file, for a task to read.
 *
 * @param nodes those of the whole network, and {@code arcs} likewise
 */
public record DimacsRange(int nodes, long arcs, LineRange lines) implements Serializable {

    /** The ranges of a file. */
    public static List<DimacsRange> of(Location file) {
        return Decoding.read(file, in -> {
            DimacsReader.Size size = new DimacsReader(file.toString(), new ByteScanner(file.toString(), in)).readSize();
            return LineRange.of(file).stream()
                    .map(lines -> new DimacsRange(size.nodes(), size.arcs(), lines))
                    .toList();
        });
    }

    /** The arcs, with the columns cost, capacity, lower bound and convex factor, which is NaN if the line has none. */
    public IdRows readArcs(Location file) {
        return read(file, true);
    }

    public IdRows readSupplies(Location file) {
        return read(file, false);
    }

    private IdRows read(Location file, boolean ofArcs) {
        LongList keys = new LongList();
        List<DoubleList> columns =
                Stream.generate(DoubleList::new).limit(ofArcs ? 4 : 1).toList();
        return lines.read(file, in -> {
            DimacsReader reader = new DimacsReader(file.toString(), in);
            if (lines.from() == 0) {
                reader.readSize();
            }
            for (char kind = reader.nextKind(); kind != DimacsReader.END; kind = reader.nextKind()) {
                if (kind == 'a' && ofArcs) {
                    reader.readArc(nodes, (tail, head, lower, upper, cost, convex) -> {
                        keys.add(tail + 1L);
                        keys.add(head + 1L);
                        columns.get(0).add(cost);
                        columns.get(1).add(upper);
                        columns.get(2).add(lower);
                        columns.get(3).add(convex);
                    });
                } else if (kind == 'n' && !ofArcs) {
                    keys.add(1L + in.onLine().nextIndex("node", nodes));
                    columns.get(0).add(in.onLine().nextFinite());
                    in.endLine();
                } else {
                    in.skipFields();
                }
            }
            return IdRows.numbered(
                    ofArcs ? 2 : 1,
                    keys.toArray(),
                    columns.stream().map(DoubleList::toArray).toArray(double[][]::new));
        });
    }
}
