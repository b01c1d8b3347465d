package io.schwarz.internal.datasets.gmsh;

import io.schwarz.internal.datasets.collect.DoubleList;
import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.collect.Numbering;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A file's elements, in a few long arrays. */
final class Elements {
    private static final CellShape[] SHAPES = CellShape.values();

    private final IntList shapes = new IntList();
    private final IntList starts = new IntList();
    private final IntList corners = new IntList();
    private final DoubleList tags = new DoubleList();
    private final List<int[]> groups = new ArrayList<>();

    void add(long tag, CellShape shape, int[] elementCorners, int[] elementGroups) {
        shapes.add(shape.ordinal());
        starts.add(corners.size());
        corners.addAll(elementCorners);
        tags.add((double) tag);
        groups.add(elementGroups);
    }

    int size() {
        return shapes.size();
    }

    CellShape shape(int element) {
        return SHAPES[shapes.get(element)];
    }

    long tag(int element) {
        return (long) tags.get(element);
    }

    /** The tags of the element's physical groups. */
    int[] groups(int element) {
        return groups.get(element);
    }

    int[] corners(int element) {
        int[] copy = new int[shape(element).corners];
        for (int c = 0; c < copy.length; c++) {
            copy[c] = corners.get(starts.get(element) + c);
        }
        return copy;
    }

    /** For each element, the first with the same corners. Format 2.2 lists a cell again for each of its groups. */
    int[] firstCopies() {
        int[] original = new int[size()];
        Numbering hashes = new Numbering();
        IntList firsts = new IntList();
        for (int e = 0; e < original.length; e++) {
            int[] sorted = sortedCorners(e);
            long hash = shapes.get(e);
            for (int corner : sorted) {
                hash = Numbering.hash(hash, corner);
            }
            int number = hashes.add(hash, known -> Arrays.equals(sorted, sortedCorners(firsts.get(known))));
            if (number == firsts.size()) {
                firsts.add(e);
            }
            original[e] = firsts.get(number);
        }
        return original;
    }

    private int[] sortedCorners(int element) {
        int[] sorted = corners(element);
        Arrays.sort(sorted);
        return sorted;
    }
}
