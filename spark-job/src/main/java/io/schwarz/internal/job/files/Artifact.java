package io.schwarz.internal.job.files;

import io.schwarz.internal.datasets.io.Location;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A file or folder that a run will write: its name, and how to make it.
 *
 * @param elsewhere the folder that it goes to, if that is not the run's
 */
public record Artifact(
        String name,
        Maker maker,
        boolean isFolder,
        @Nullable Location elsewhere) {
    /** Writes a file's bytes, and leaves the stream open. */
    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    /** Makes a file or folder at a place where there is none. */
    public interface Maker {
        void makeAt(Location location) throws IOException;
    }

    public Artifact(String name, Content content) {
        this(name, location -> write(location, content), false, null);
    }

    public static Artifact folder(String name, Maker maker) {
        return new Artifact(name, maker, true, null);
    }

    public static void write(Location file, Content content) throws IOException {
        try (OutputStream out = new BufferedOutputStream(file.create(), 1 << 16)) {
            content.writeTo(out);
        }
    }

    /** The same file at a place of the user's choice. */
    public Artifact at(Location file) {
        return new Artifact(file.name(), maker, isFolder, file.parent());
    }

    /** Its name in the run's folder, or else its whole path. */
    public String path() {
        return elsewhere == null ? name : elsewhere.child(name).uri().replaceFirst("^file:", "");
    }

    /** A text file. The supplier is called when the file is written. */
    public static Artifact text(String name, Supplier<String> text) {
        return new Artifact(name, out -> out.write(text.get().getBytes(StandardCharsets.UTF_8)));
    }

    public static byte[] bytes(Content content) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try {
            content.writeTo(bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }
}
