package io.schwarz.internal.job.files;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.LocalFile;
import io.schwarz.internal.datasets.io.Location;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.stream.Collectors;

/** Where a run's files go. They are written under hidden names and then renamed, so each appears whole or not at all. */
public final class RunFolder {
    /** The last file to appear: where it is, the others are complete. */
    public static final String SUMMARY = "summary.json";

    /** The files by which a folder is known to hold a result. */
    private static final List<String> RESULTS = List.of(
            SUMMARY,
            "history.csv",
            "solution.vtu",
            "solution.png",
            "model",
            "coefficients.csv",
            "predictions.csv",
            "predictions.parquet");

    private final Location folder;
    private final boolean overwrite;
    private boolean made;
    private final String mark = UUID.randomUUID().toString().substring(0, 8);

    private RunFolder(Location folder, boolean overwrite) {
        this.folder = folder;
        this.overwrite = overwrite;
    }

    /** Checks that the folder may be used, and changes nothing. */
    public static RunFolder at(Location folder, boolean overwrite) {
        RunFolder run = new RunFolder(folder, overwrite);
        try {
            if (folder.exists() && !folder.isFolder()) {
                throw new InputException("--out must be a folder, but " + folder + " is a file.");
            }
            if (run.isTaken()) {
                throw new InputException(
                        folder + " already holds a result. Give another --out, or --overwrite to replace it.");
            }
        } catch (IOException e) {
            throw run.unusable(e);
        }
        return run;
    }

    /** A new folder under {@code runs}, named by the command and the time. */
    public static RunFolder fresh(String command) {
        String name =
                command + LocalDateTime.now().format(DateTimeFormatter.ofPattern("-yyyyMMdd-HHmmss", Locale.ROOT));
        // The suffix keeps runs apart that start in the same second.
        return at(
                new LocalFile(Path.of(
                        "runs", name + "-" + UUID.randomUUID().toString().substring(0, 4))),
                false);
    }

    /** Makes the folder and tries a file in it, so that a long run does not end with nowhere to write. */
    public void prepare() {
        try {
            made = !folder.exists();
            folder.makeFolder();
            draft(SUMMARY).create().close();
            draft(SUMMARY).delete();
        } catch (IOException e) {
            throw unusable(e);
        }
    }

    /** Takes the folder away again, if this run made it. */
    public void abandon() throws IOException {
        if (made && folder.list().isEmpty()) {
            folder.delete();
        }
    }

    /** A closing line that says where the files are. */
    public String listing(List<Artifact> artifacts) {
        return "Files in " + folder + ": "
                + artifacts.stream().map(Artifact::name).collect(Collectors.joining(", "));
    }

    /** Replaces any result by these files, in their order. If one cannot be written, the old result stays whole. */
    public void publish(List<Artifact> artifacts) throws IOException {
        try {
            for (Artifact artifact : artifacts) {
                write(artifact);
            }
            if (isTaken()) {
                throw new IOException("another run has left its result there meanwhile");
            }
            for (String old : RESULTS) {
                if (old.equals(SUMMARY)
                        || artifacts.stream()
                                .noneMatch(artifact -> artifact.name().equals(old) && !artifact.isFolder())) {
                    folder.child(old).deleteAll();
                }
            }
            for (Artifact artifact : artifacts) {
                draft(artifact.name()).renameTo(artifact.name());
            }
        } catch (IOException e) {
            throw new IOException("Cannot write the result to " + folder + ": " + Location.reason(e) + ".", e);
        } finally {
            for (Artifact artifact : artifacts) {
                draft(artifact.name()).deleteAll();
            }
        }
    }

    /** Adds one file that is no part of the result. */
    public void add(Artifact artifact) throws IOException {
        try {
            write(artifact);
            draft(artifact.name()).renameTo(artifact.name());
        } finally {
            draft(artifact.name()).delete();
        }
    }

    private void write(Artifact artifact) throws IOException {
        artifact.maker().makeAt(draft(artifact.name()));
    }

    private boolean isTaken() throws IOException {
        for (String name : RESULTS) {
            if (!overwrite && folder.child(name).exists()) {
                return true;
            }
        }
        return false;
    }

    private Location draft(String name) {
        return folder.child("." + name + "." + mark + ".part");
    }

    private InputException unusable(IOException cause) {
        return new InputException(
                "Cannot write to " + folder + ": " + Location.reason(cause) + ". Give another --out.");
    }

    @Override
    public String toString() {
        return folder.toString();
    }
}
