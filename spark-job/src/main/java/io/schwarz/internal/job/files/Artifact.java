package io.schwarz.internal.job.files;

import io.schwarz.internal.datasets.io.Location;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;

/** A file or folder of a run, by its name and a way to make it. */
public record Artifact(String name, Maker maker, boolean isFolder) {
    /** Writes a file's bytes, and leaves the stream open. */
    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    /** Makes a file or folder at a place where there is none. */
    public interface Maker {
        void makeAt(Location location) throws IOException;
    }

    public Artifact(String name, Content content) {
        this(
                name,
                location -> {
                    try (OutputStream out = new BufferedOutputStream(location.create(), 1 << 16)) {
                        content.writeTo(out);
                    }
                },
                false);
    }

    public static Artifact folder(String name, Maker maker) {
        return new Artifact(name, maker, true);
    }
}
