package io.schwarz.internal.datasets.gmsh;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Decoding;
import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.datasets.mesh.Mesh;
import java.io.Serializable;
import java.util.List;
import java.util.Map;

/**
 * A mesh as it was read.
 *
 * @param cellTypes how many cells of each shape the file has, before any were split into simplices
 */
public record GmshFile(Mesh mesh, String format, Map<String, Integer> cellTypes, List<String> warnings)
        implements Serializable {
    /** Whether the file begins as an MSH file does. */
    public static boolean describes(Location file) {
        return Decoding.head(file).matches("(?s)\\s*\\$[A-Za-z]+\\s.*");
    }

    /** Reads the file, or throws an {@link InputException} that says what is wrong with it. */
    public static GmshFile read(Location file) {
        return Decoding.read(file, in -> new GmshReader(file.toString(), in).read());
    }
}
