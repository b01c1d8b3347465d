package io.schwarz.internal.datasets.table;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.formula.Formula;
import io.schwarz.internal.datasets.formula.Tape;
import io.schwarz.internal.datasets.gmsh.GmshFile;
import io.schwarz.internal.datasets.image.ImageFile;
import io.schwarz.internal.datasets.image.ImageOutput;
import io.schwarz.internal.datasets.io.Decoding;
import io.schwarz.internal.datasets.io.LocalFile;
import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.datasets.matrix.MatrixFile;
import io.schwarz.internal.datasets.matrix.MatrixRange;
import io.schwarz.internal.datasets.mesh.Renumbering;
import io.schwarz.internal.datasets.network.DimacsRange;
import io.schwarz.internal.datasets.network.Network;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Every reader that we wrote, as a target of Jazzer. An input must give data or our input error. */
public final class Parsers {
    public static final List<String> NAMES =
            List.of("mesh", "matrix", "network", "image", "table", "parquet", "formula");

    private static Path scratch;
    private static String fuzzed;

    private Parsers() {}

    public static void fuzzerInitialize(String[] arguments) throws IOException {
        fuzzed = arguments[0];
        scratch = Files.createTempFile("fuzz", "");
        scratch.toFile().deleteOnExit();
    }

    public static void fuzzerTestOneInput(byte[] bytes) throws IOException {
        read(fuzzed, scratch, bytes);
    }

    /** Says whether the bytes, written to this file, gave data. */
    static boolean read(String parser, Path path, byte[] bytes) throws IOException {
        Location file = new LocalFile(Files.write(path, bytes));
        try {
            switch (parser) {
                case "mesh" -> Renumbering.of(GmshFile.read(file).mesh()).mesh().boundary();
                case "matrix" -> {
                    if (bytes.length % 2 == 1) {
                        MatrixRange.of(file).forEach(range -> range.read(file));
                    }
                    MatrixFile.read(file).isSymmetric();
                }
                case "network" -> {
                    if (bytes.length % 2 == 1) {
                        DimacsRange.of(file).forEach(range -> range.readArcs(file));
                        DimacsRange.of(file).forEach(range -> range.readSupplies(file));
                    }
                    Network.read(file);
                }
                case "image" -> {
                    ImageFile image = ImageFile.read(() -> file, bytes.length % 2 == 0 ? 0 : Long.MAX_VALUE);
                    ImageOutput output = ImageOutput.like(image);
                    output.warnings();
                    image.mean(1, 1);
                }
                case "table" -> {
                    if (bytes.length % 2 == 1) {
                        ids(file);
                    }
                    Read.of(path, bytes, "cv", "5").meaning().describe(List.of());
                }
                case "parquet" -> parquet(file);
                default -> {
                    Formula formula = Formula.parse("formula", Decoding.text(bytes), "u");
                    Tape.derivatives(formula, 3, 1).evaluate(1);
                    Tape.of(formula).change(1);
                    formula.at(new double[4]);
                }
            }
            return true;
        } catch (InputException refused) {
            return false;
        }
    }

    /** As edges: two columns of ids, and then numbers. A refusal leaves the bytes to the other reading. */
    private static void ids(Location file) {
        Heading heading = Read.heading(file);
        int width = heading.columns().size();
        IdRows.Layout layout = new IdRows.Layout(
                heading,
                List.of(0, Math.min(1, width - 1)),
                width > 2 ? List.of(2) : List.of(),
                List.of(IdRows.Rule.NOT_NEGATIVE));
        try (Stream<Sheet> sheets =
                TextPart.whole(file.toString()).sheets(file, Read.dialect(file), true, Map.of(), layout.wanted())) {
            sheets.forEach(sheet -> IdRows.of(sheet, layout));
        } catch (InputException refused) {
            return;
        }
    }

    private static void parquet(Location file) {
        Heading heading =
                new Heading("t", ParquetPart.columns(file).names(), '\0', false, Conventions.of(Read.options()));
        Roles roles = Roles.of(heading, Read.options());
        TableProfile profile = new TableProfile(roles, List.of());
        try (Stream<Sheet> sheets =
                ParquetPart.of(file, Integer.MAX_VALUE).get(0).sheets(file, Map.of(), roles.wanted(List.of()))) {
            sheets.forEach(profile::add);
        }
        new Interpretation(profile, Encoding.Missing.MEAN, false).describe(List.of());
    }
}
