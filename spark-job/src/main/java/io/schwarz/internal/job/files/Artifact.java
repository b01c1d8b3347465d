package io.schwarz.internal.job.files;

import java.io.IOException;
import java.io.OutputStream;

/** A file of a run, by its name and a way to write it. */
public record Artifact(String name, Content content) {
    /** Writes a file's bytes, and leaves the stream open. */
    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }
}
