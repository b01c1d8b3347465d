package io.schwarz.internal.datasets.gmsh;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.collect.DoubleList;
import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.collect.Numbering;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.mesh.Field;
import io.schwarz.internal.datasets.mesh.Group;
import io.schwarz.internal.datasets.mesh.Mesh;
import io.schwarz.internal.datasets.mesh.Simplex;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Turns a file's nodes and elements into a mesh of the simplices of the highest dimension, each once. */
final class MeshBuilder {
    private record GroupKey(int dimension, int tag) {}

    final DataSections data = new DataSections();
    private final String file;
    private final Numbering nodeTags = new Numbering();
    private final DoubleList coordinates = new DoubleList();
    private final Elements elements = new Elements();
    private final Map<GroupKey, String> names = new HashMap<>();
    private final Set<String> warnings = new LinkedHashSet<>();
    private int dimension = -1;
    private boolean curved;

    MeshBuilder(String file) {
        this.file = file;
    }

    /** Adds a node, unless its tag is taken. Its coordinates follow in the same order. */
    boolean addNode(long tag) {
        int before = nodeTags.size();
        return nodeTags.add(tag) == before;
    }

    void addCoordinate(double value) {
        coordinates.add(value);
    }

    /** The index of the node with this tag, or -1. */
    int node(long tag) {
        // Tags mostly count up from 1, and then the hash table's scattered reads can be spared.
        return tag >= 1 && tag <= nodeTags.size() && nodeTags.key((int) tag - 1) == tag
                ? (int) tag - 1
                : nodeTags.find(tag);
    }

    void name(int groupDimension, int tag, String name) {
        if (!name.isEmpty()) {
            names.put(new GroupKey(groupDimension, Math.abs(tag)), name);
        }
    }

    void element(long tag, CellShape.Type type, int[] corners, int[] groups) {
        elements.add(tag, type.shape(), corners, groups);
        dimension = Math.max(dimension, type.shape().dimension);
        curved |= type.nodes() > corners.length;
    }

    void warn(String warning) {
        warnings.add(file + ": " + warning);
    }

    GmshFile build(String format) {
        if (dimension < 0) {
            throw new InputException(file + " has no elements: it is cut off, or was saved before meshing.");
        }
        if (dimension < 2) {
            throw new InputException(file + " has only boundary cells (points and lines). Gmsh saves only what is in"
                    + " a physical group: add a Physical Surface, and mesh in 2-D or 3-D.");
        }
        if (curved) {
            warn("its cells are of second or higher order; only their corners are used.");
        }
        double[] points = coordinates.toArray();
        IntList cells = new IntList();
        Map<String, Integer> cellTypes = new LinkedHashMap<>();
        Map<GroupKey, Members> members = new HashMap<>();
        int[] original = elements.firstCopies();
        int[] firstCell = new int[elements.size() + 1];
        for (int e = 0; e < elements.size(); e++) {
            CellShape shape = elements.shape(e);
            if (shape.dimension == dimension && original[e] == e) {
                cellTypes.merge(shape.name().toLowerCase(Locale.ROOT), 1, Integer::sum);
                cells.addAll(simplices(e, points));
            }
            firstCell[e + 1] = cells.size() / (dimension + 1);
            for (int tag : elements.groups(e)) {
                // A negative tag reverses the orientation, which is of no account here.
                Members group =
                        members.computeIfAbsent(new GroupKey(shape.dimension, Math.abs(tag)), key -> new Members());
                group.nodes.addAll(elements.corners(e));
                if (shape.dimension == dimension - 1) {
                    group.facets.addAll(CellSplitter.facets(elements.corners(e)));
                }
                for (int cell = firstCell[original[e]]; cell < firstCell[original[e] + 1]; cell++) {
                    group.cells.add(cell);
                }
            }
        }
        if (members.isEmpty() && !names.isEmpty()) {
            warn(
                    "it names physical groups, but no element is in one. Format 2.2 loses them under Mesh.SaveAll: save without that, or in format 4.1.");
        }
        Mesh mesh = withoutUnusedNodes(
                points,
                cells.toArray(),
                members,
                data.fields(this::node, nodeTags.size(), elements, original, firstCell));
        warnOfCoincidentNodes(mesh);
        return new GmshFile(mesh, format, cellTypes, List.copyOf(warnings));
    }

    /** Nodes are compared by a hash of their place, rounded to a billionth of the mesh's size. */
    private void warnOfCoincidentNodes(Mesh mesh) {
        double[][] box = mesh.boundingBox();
        double unit = 1e-9
                * IntStream.range(0, 3)
                        .mapToDouble(axis -> box[1][axis] - box[0][axis])
                        .max()
                        .orElseThrow();
        Numbering places = new Numbering();
        int first = -1;
        for (int node = 0; node < mesh.nodeCount(); node++) {
            long hash = 0;
            for (int axis = 0; axis < 3; axis++) {
                hash = Numbering.hash(
                        hash ^ hash >>> 29, Math.round((mesh.points()[3 * node + axis] - box[0][axis]) / unit));
            }
            first = places.add(hash) < node && first < 0 ? node : first;
        }
        if (first >= 0) {
            warn(
                    "it has " + Numbers.count(mesh.nodeCount() - places.size(), "doubled node") + ", as at "
                            + Numbers.point(Arrays.copyOfRange(mesh.points(), 3 * first, 3 * first + 3))
                            + ". Cells touch there but are not joined, so nothing flows across. Unless that is a crack, join them by Coherence or BooleanFragments in Gmsh.");
        }
    }

    private int[] simplices(int element, double[] points) {
        int[] corners = elements.corners(element);
        double squaredSize = 0;
        for (int corner : corners) {
            squaredSize = Math.max(squaredSize, Simplex.squaredDistance(points, corners[0], corner));
        }
        double negligible = 1e-14 * squaredSize * (dimension == 3 ? Math.sqrt(squaredSize) : 1);
        int[] simplices = CellSplitter.split(elements.shape(element), corners, points);
        for (int first = 0; first < simplices.length; first += dimension + 1) {
            if (Simplex.measure(dimension, points, simplices, first) <= negligible) {
                int at = 3 * corners[0];
                throw new InputException(file + ": element " + elements.tag(element) + ", at "
                        + Numbers.point(Arrays.copyOfRange(points, at, at + 3)) + ", has no "
                        + (dimension == 2 ? "area" : "volume") + ". Remove it or mesh again.");
            }
        }
        return simplices;
    }

    private Mesh withoutUnusedNodes(double[] points, int[] cells, Map<GroupKey, Members> members, List<Field> fields) {
        int[] index = new int[points.length / 3];
        Arrays.fill(index, -1);
        for (int node : cells) {
            index[node] = 0;
        }
        int used = 0;
        for (int node = 0; node < index.length; node++) {
            if (index[node] == 0) {
                System.arraycopy(points, 3 * node, points, 3 * used, 3);
                index[node] = used++;
            }
        }
        Arrays.setAll(cells, i -> index[cells[i]]);
        List<Group> groups = new ArrayList<>();
        members.forEach((key, group) -> groups.add(new Group(
                names.getOrDefault(key, Integer.toString(key.tag)),
                key.tag,
                key.dimension,
                distinct(group.nodes, node -> index[node]),
                distinct(group.cells, cell -> cell),
                facets(group.facets, index))));
        groups.sort(Comparator.comparingInt(Group::dimension).thenComparingInt(Group::tag));
        return new Mesh(
                dimension,
                Arrays.copyOf(points, 3 * used),
                cells,
                groups,
                fields.stream()
                        .map(field -> new Field(
                                field.name(),
                                IntStream.range(0, index.length)
                                        .filter(node -> index[node] >= 0)
                                        .mapToDouble(node -> field.atNodes()[node])
                                        .toArray(),
                                field.atCells()))
                        .toList());
    }

    /** The facets whose corners all belong to cells, in the new numbering. */
    private int[] facets(IntList corners, int[] index) {
        return IntStream.range(0, corners.size() / dimension)
                .mapToObj(facet -> IntStream.range(0, dimension)
                        .map(c -> index[corners.get(facet * dimension + c)])
                        .toArray())
                .filter(facet -> Arrays.stream(facet).allMatch(node -> node >= 0))
                .flatMapToInt(Arrays::stream)
                .toArray();
    }

    private static int[] distinct(IntList values, IntUnaryOperator renumbering) {
        BitSet set = new BitSet();
        for (int i = 0; i < values.size(); i++) {
            int value = renumbering.applyAsInt(values.get(i));
            if (value >= 0) {
                set.set(value);
            }
        }
        return set.stream().toArray();
    }

    private static final class Members {
        final IntList nodes = new IntList();
        final IntList cells = new IntList();
        final IntList facets = new IntList();
    }
}
