package io.schwarz.internal.job.inspect;

import io.schwarz.internal.datasets.gmsh.GmshFile;
import io.schwarz.internal.datasets.image.ImageFile;
import io.schwarz.internal.datasets.image.ImageLayout;
import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.matrix.MatrixFile;
import io.schwarz.internal.datasets.mesh.Field;
import io.schwarz.internal.datasets.mesh.Group;
import io.schwarz.internal.datasets.mesh.Mesh;
import io.schwarz.internal.datasets.network.Network;
import io.schwarz.internal.datasets.table.Conventions;
import io.schwarz.internal.datasets.table.Encoding;
import io.schwarz.internal.datasets.table.Interpretation;
import io.schwarz.internal.datasets.table.Roles;
import io.schwarz.internal.job.command.Command;
import io.schwarz.internal.job.command.Specs;
import io.schwarz.internal.job.command.TableOptions;
import io.schwarz.internal.job.files.Inputs;
import io.schwarz.internal.job.files.Json;
import io.schwarz.internal.job.files.Locations;
import io.schwarz.internal.job.run.Cluster;
import io.schwarz.internal.job.run.Console;
import io.schwarz.internal.job.run.Session;
import io.schwarz.internal.job.table.FrameTable;
import io.schwarz.internal.job.table.Table;
import io.schwarz.internal.solvers.linear.Definiteness;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import picocli.CommandLine.Model.CommandSpec;

/** {@code schwarz inspect}. */
public final class InspectCommand implements Command {
    @Override
    public CommandSpec spec() {
        return TableOptions.declare(
                        new Specs("inspect", "Print how a file is read, as JSON.", "inspect datasets/samples/gear.msh")
                                .argument("FILE", "A mesh, a table, an image, a matrix or a network."))
                .repeated(
                        "conf",
                        "KEY=VALUE",
                        "A setting of the file's system, or of the table's catalogue. May be repeated.")
                .build();
    }

    @Override
    public int run(OptionValues values, Console console, long launchNanos) throws IOException {
        try (Session session = Session.ifRequired(Cluster.read(values), "schwarz inspect")) {
            console.out().print(Json.of(describe(values, session)));
        }
        return SUCCESS;
    }

    private static Map<String, Object> describe(OptionValues values, Session session) throws IOException {
        String path = Objects.requireNonNull(values.text("file"));
        Inputs inputs = new Inputs(Cluster.read(values).settings());
        Location file = inputs.location(path);
        if (FrameTable.isNamedBy(path) || !file.exists()) {
            return describeTable(path, values, session); // it may be a pattern
        }
        if (ImageFile.describes(file)) {
            return describe(ImageFile.read(Locations.address(file), 0));
        }
        if (GmshFile.describes(file)) {
            return describe(GmshFile.read(file));
        }
        if (MatrixFile.describes(file)) {
            return describe(MatrixFile.read(file));
        }
        return Network.describes(file) ? describe(Network.read(file)) : describeTable(path, values, session);
    }

    private static Map<String, Object> describeTable(String path, OptionValues values, Session session)
            throws IOException {
        Table table = session.start(true).table(path, Conventions.of(values));
        Map<String, Object> fields = new LinkedHashMap<>(Map.of("kind", "table"));
        fields.put("file_format", table.format());
        fields.putAll(table.reading(whole -> whole.profiling(
                Roles.of(whole.heading(), values),
                (parsed, profile) ->
                        new Interpretation(profile, Encoding.Missing.DROP, false).describe(whole.warnings()))));
        return fields;
    }

    private static Map<String, Object> describe(GmshFile file) {
        Mesh mesh = file.mesh();
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("kind", "mesh");
        fields.put("file_format", file.format());
        fields.put("dimension", mesh.dimension());
        fields.put("nodes", mesh.nodeCount());
        fields.put(
                "cells",
                file.cellTypes().values().stream().mapToInt(Integer::intValue).sum());
        fields.put("cell_types", file.cellTypes());
        fields.put("simplices", mesh.cellCount());
        fields.put(
                mesh.dimension() == 2 ? "area" : "volume",
                IntStream.range(0, mesh.cellCount()).mapToDouble(mesh::measure).sum());
        fields.put("boundary_nodes", mesh.boundary().cardinality());
        fields.put(
                "bounding_box",
                Arrays.stream(mesh.boundingBox())
                        .map(corner -> Arrays.stream(corner).boxed().toList())
                        .toList());
        fields.put("groups", mesh.groups().stream().map(Group::name).distinct().toList());
        fields.put("fields", mesh.fields().stream().map(Field::name).toList());
        fields.put(
                "group_details",
                mesh.groups().stream().map(InspectCommand::describe).toList());
        fields.put("warnings", file.warnings());
        return fields;
    }

    private static Map<String, Object> describe(Group group) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("name", group.name());
        fields.put("tag", group.tag());
        fields.put("dimension", group.dimension());
        fields.put("nodes", group.nodes().length);
        return fields;
    }

    private static Map<String, Object> describe(ImageFile file) {
        ImageLayout layout = file.source().layout();
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("kind", "image");
        fields.put("file_format", file.format().toString());
        fields.put("pages", file.pages());
        fields.put("height", layout.height() / file.pages());
        fields.put("width", layout.width());
        fields.put("channels", layout.channels());
        fields.put("alpha", layout.alpha());
        fields.put("bits", file.bits());
        fields.put("full_scale", layout.full());
        fields.put("mean", file.mean(layout.width(), layout.height()));
        fields.put("mean_top_left", file.mean((layout.width() + 1) / 2, (layout.height() / file.pages() + 1) / 2));
        fields.put("warnings", file.warnings());
        return fields;
    }

    private static Map<String, Object> describe(MatrixFile file) {
        Map<String, Object> fields = new LinkedHashMap<>();
        boolean symmetric = file.isSymmetric();
        fields.put("kind", "matrix");
        fields.put("file_format", file.format());
        fields.put("rows", file.rows());
        fields.put("columns", file.columns());
        fields.put("entries", file.entries());
        fields.put("symmetric", symmetric);
        fields.put(
                "positive_definite",
                symmetric
                        && Definiteness.of(file.matrix().plus(1, file.matrix().transposed(file.rows())))
                                == Definiteness.DEFINITE);
        return fields;
    }

    private static Map<String, Object> describe(Network network) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("kind", "network");
        fields.put("file_format", "dimacs");
        fields.put("nodes", network.nodes());
        fields.put("arcs", network.arcs());
        fields.put(
                "supply",
                Arrays.stream(network.supplies()).filter(supply -> supply > 0).sum());
        fields.put(
                "demand",
                Arrays.stream(network.supplies())
                        .filter(supply -> supply < 0)
                        .map(Math::abs)
                        .sum());
        return fields;
    }
}
