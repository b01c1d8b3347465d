package io.schwarz.internal.datasets.gmsh;

import io.schwarz.internal.datasets.collect.DoubleList;
import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.collect.Numbering;
import io.schwarz.internal.datasets.io.ByteScanner;
import io.schwarz.internal.datasets.mesh.Field;
import io.schwarz.internal.datasets.table.Cells;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.LongToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The scalar $NodeData and $ElementData of a file. Of several with one name, such as time steps, later values win. */
final class DataSections {
    /** The most fields that are kept. Each takes a double for every node, however short its section is. */
    private static final int MOST = 64;

    private static final int MOST_TAGS = 100;

    private record Data(boolean ofNodes, DoubleList tags, DoubleList values) {}

    private final Map<String, Data> byName = new LinkedHashMap<>();

    /**
     * Reads a section to its end. One whose header is not as the format has it is passed over. The order is null for
     * text.
     */
    void read(String section, ByteScanner in, @Nullable ByteOrder order) throws IOException {
        List<List<String>> header = new ArrayList<>();
        String end = "$End" + section;
        while (header.size() < 3) {
            String count = in.nextLine();
            List<String> tags = new ArrayList<>();
            while (count.matches("\\d{1,3}")
                    && tags.size() < Math.min(MOST_TAGS, Integer.parseInt(count))
                    && !tags.contains(end)) {
                tags.add(header.size() == 2 ? in.nextWord() : in.nextLine());
            }
            if (count.equals(end) || tags.contains(end)) {
                return;
            }
            header.add(tags);
        }
        List<String> sizes = header.get(2);
        String name = header.get(0).isEmpty()
                ? ""
                : header.get(0)
                        .get(0)
                        .replaceAll("^\"|\"$", "")
                        .strip()
                        .toLowerCase(Locale.ROOT)
                        .replaceAll("\\W", "_");
        if (name.matches("[a-z_]\\w*")
                && sizes.size() >= 3
                && sizes.get(1).equals("1")
                && sizes.get(2).matches("\\d{1,10}")
                && (byName.size() < MOST || byName.containsKey(name))) {
            boolean ofNodes = section.equals("NodeData");
            Data data = byName.merge(
                    name,
                    new Data(ofNodes, new DoubleList(), new DoubleList()),
                    (old, fresh) -> old.ofNodes == ofNodes ? old : fresh);
            if (order != null) {
                in.skipLine();
            }
            for (long left = Long.parseLong(sizes.get(2)); left > 0; left--) {
                data.tags.add((double) (order == null ? in.nextLong() : in.nextBinary(Integer.BYTES, order)));
                data.values.add(
                        order == null
                                ? Cells.number(in.nextWord(), false)
                                : Double.longBitsToDouble(in.nextBinary(Double.BYTES, order)));
            }
        }
        in.skipPast(end);
    }

    /**
     * The fields on the file's nodes and on the cells. Element e was split into the cells from {@code firstCell[e]} up
     * to {@code firstCell[e + 1]}.
     */
    List<Field> fields(LongToIntFunction nodes, int nodeCount, Elements elements, int[] original, int[] firstCell) {
        Numbering tags = new Numbering();
        IntList tagged = new IntList();
        for (int e = 0; e < elements.size() && byName.values().stream().anyMatch(data -> !data.ofNodes); e++) {
            if (tags.add(elements.tag(e)) == tagged.size()) {
                tagged.add(original[e]);
            }
        }
        return byName.entrySet().stream()
                .map(entry -> entry.getValue().ofNodes
                        ? new Field(entry.getKey(), spread(entry.getValue(), nodes, nodeCount), new double[0])
                        : ofElements(
                                entry.getKey(),
                                spread(
                                        entry.getValue(),
                                        tag -> tags.find(tag) < 0 ? -1 : tagged.get(tags.find(tag)),
                                        elements.size()),
                                nodeCount,
                                elements,
                                firstCell))
                .toList();
    }

    private static double[] spread(Data data, LongToIntFunction places, int count) {
        double[] values = new double[count];
        Arrays.fill(values, Double.NaN);
        for (int k = 0; k < data.tags.size(); k++) {
            int place = places.applyAsInt((long) data.tags.get(k));
            if (place >= 0) {
                values[place] = data.values.get(k);
            }
        }
        return values;
    }

    /** A node gets the mean value of the cells around it. If none of them has a value, it gets that of its facets. */
    private static Field ofElements(String name, double[] values, int nodeCount, Elements elements, int[] firstCell) {
        double[] atCells = new double[firstCell[values.length]];
        double[][] sums = new double[2][nodeCount];
        int[][] counts = new int[2][nodeCount];
        for (int e = 0; e < values.length; e++) {
            Arrays.fill(atCells, firstCell[e], firstCell[e + 1], values[e]);
            int rank = firstCell[e] < firstCell[e + 1] ? 0 : 1;
            for (int node : Double.isNaN(values[e]) ? new int[0] : elements.corners(e)) {
                sums[rank][node] += values[e];
                counts[rank][node]++;
            }
        }
        return new Field(
                name,
                IntStream.range(0, nodeCount)
                        .mapToDouble(node ->
                                counts[0][node] > 0 ? sums[0][node] / counts[0][node] : sums[1][node] / counts[1][node])
                        .toArray(),
                atCells);
    }
}
