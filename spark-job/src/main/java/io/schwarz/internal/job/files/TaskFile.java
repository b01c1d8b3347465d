package io.schwarz.internal.job.files;

import io.schwarz.internal.datasets.io.Address;
import io.schwarz.internal.datasets.io.Location;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A file of the result that a task has made. If the task could not write it, its bytes return to the driver. */
public record TaskFile(String name, long length, byte @Nullable [] unwritten) implements Serializable {
    /**
     * Writes into a folder that the driver has made. A duplicate of the task may do so too, with the same bytes, so the
     * file appears whole and is never replaced.
     */
    public static TaskFile write(Address address, String name, Artifact.Content content) {
        try {
            Location folder = address.location();
            if (folder.isFolder()) {
                Location draft = folder.child("." + UUID.randomUUID() + ".part");
                try {
                    Artifact.write(draft, content);
                    long length = draft.length();
                    if (!folder.child(name).exists()) {
                        draft.renameTo(name);
                    }
                    return new TaskFile(name, length, null);
                } finally {
                    draft.delete();
                }
            }
        } catch (IOException e) {
            if (!(e instanceof AccessDeniedException)) {
                throw new UncheckedIOException(e);
            }
        }
        byte[] bytes = Artifact.bytes(content);
        return new TaskFile(name, bytes.length, bytes);
    }

    /** On the driver: writes what is left to write, and checks that all is there. */
    public static void complete(Location folder, List<TaskFile> files) throws IOException {
        for (TaskFile file : files) {
            byte[] bytes = file.unwritten;
            if (bytes != null) {
                Artifact.write(folder.child(file.name), out -> out.write(bytes));
            }
        }
        Map<String, Long> found = Inventory.of(folder);
        for (TaskFile file : files) {
            if (!Long.valueOf(file.length).equals(found.get("/" + file.name))) {
                throw new IOException(file.name + " is not as its task wrote it");
            }
        }
    }
}
