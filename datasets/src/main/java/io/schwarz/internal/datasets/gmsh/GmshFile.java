package io.schwarz.internal.datasets.gmsh;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Decoding;
import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.datasets.mesh.Mesh;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipException;

/**
 * A mesh as it was read.
 *
 * @param cellTypes how many cells of each shape the file has, before any were split into simplices
 */
public record GmshFile(Mesh mesh, String format, Map<String, Integer> cellTypes, List<String> warnings) {
    /** Reads the file, or throws an {@link InputException} that says what is wrong with it. */
    public static GmshFile read(Location file) {
        try (InputStream in = Decoding.open(file)) {
            return new GmshReader(file.toString(), in).read();
        } catch (EOFException | ZipException e) {
            throw new InputException(file + ": the compressed file is cut off or damaged. Copy it again.");
        } catch (IOException e) {
            throw new InputException("Cannot read " + file + ": " + Location.reason(e) + ".");
        }
    }
}
