package io.schwarz.internal.job.files;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Address;
import io.schwarz.internal.datasets.io.Decoding;
import io.schwarz.internal.datasets.io.LocalFile;
import io.schwarz.internal.datasets.io.Location;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The folder of a run's files. They are written under hidden names and then renamed. An object store renames one file
 * at a time, so a marker file is in the folder meanwhile, and a result with that marker counts as absent.
 * Nothing is replaced or deleted unless a run of ours wrote it.
 */
public final class RunFolder implements AutoCloseable {
    /** The last file to appear: where it is, the others are complete. */
    public static final String SUMMARY = "summary.json";

    /** Names the application that has the folder, so that its next attempt knows its own. */
    private static final String OWNER = ".application";

    private final Location folder;
    private boolean overwrite;
    private final Set<String> spared = new HashSet<>();
    private final String mark = UUID.randomUUID().toString().substring(0, 8);
    private final @Nullable String application = Deployment.current().application();
    private boolean inherited;
    private boolean made;
    private boolean madeParent;
    private @Nullable FolderLock lock;

    private RunFolder(Location folder, boolean overwrite) {
        this.folder = folder;
        this.overwrite = overwrite;
    }

    /** Checks that the folder may be used, and changes nothing. A run that resumes may replace its own result. */
    public static RunFolder at(Location folder, boolean overwrite, boolean resume) {
        try {
            if (folder.exists() && !folder.isFolder()) {
                throw new InputException("--out must be a folder, but " + folder + " is a file.");
            }
            RunFolder own = new RunFolder(folder, true);
            own.inherited = own.isOwn();
            if (own.inherited) {
                return own;
            }
            FolderLock.requireFree(folder);
            boolean begun = CheckpointFolder.holdsOne(folder);
            if (begun && !resume && !overwrite) {
                throw new InputException(
                        folder + " already holds a " + (folder.child(SUMMARY).exists() ? "result" : "checkpoint")
                                + ". Give another --out, --resume to go on from it, or --overwrite to replace it.");
            }
            RunFolder run = new RunFolder(
                    folder,
                    overwrite
                            || begun
                            || folder.child(OwnFiles.UNFINISHED).exists()
                            || (resume && folder.child("sweep.json").exists()));
            if (run.isTaken()) {
                throw new InputException(
                        folder + " already holds a result. Give another --out, or --overwrite to replace it.");
            }
            return run;
        } catch (IOException e) {
            throw unusable(folder, e, "--out");
        }
    }

    /** A new folder under {@code runs}, named by the command and the time. */
    public static RunFolder fresh(String command, boolean overwrite) {
        String name =
                command + LocalDateTime.now().format(DateTimeFormatter.ofPattern("-yyyyMMdd-HHmmss", Locale.ROOT));
        // The suffix keeps runs apart that start in the same second.
        return at(
                new LocalFile(Path.of(
                        "runs", name + "-" + UUID.randomUUID().toString().substring(0, 4))),
                overwrite,
                false);
    }

    private boolean isOwn() throws IOException {
        if (application == null || !folder.child(OWNER).exists()) {
            return false;
        }
        try (InputStream in = folder.child(OWNER).open()) {
            return application.equals(Decoding.text(in.readAllBytes()));
        }
    }

    /** Whether an earlier attempt of this application had the folder. */
    public boolean isInherited() {
        return inherited;
    }

    @Nullable
    String application() {
        return application;
    }

    /** Refuses to read a folder that is not there, or whose result was never finished. */
    public static void requireWhole(Location folder) throws IOException {
        for (Location run : Locations.existing(folder).name().equals("model")
                ? List.of(folder, folder.parent())
                : List.of(folder)) {
            if (run.child(OwnFiles.UNFINISHED).exists()) {
                throw new InputException(
                        run + " holds no result: its run was cut off while it wrote one. Run it again.");
            }
        }
    }

    public Location location() {
        return folder;
    }

    /** Protects an input from being deleted with an old result. */
    public void spare(Location input) {
        spared.add(input.uri());
    }

    /** Allows a later {@link #publish} to replace what is in the folder. */
    public void adopt() {
        overwrite = true;
    }

    /** Checks that a file outside the folder may be written. */
    public void claim(Location file) {

        try {
            if (file.isFolder() || (file.exists() && !overwrite)) {
                throw new InputException(file
                        + (file.isFolder()
                                ? " is a folder. Name a file."
                                : " is there already. Name another file, or give --overwrite to replace it."));
            }
            if (!file.parent().uri().equals(folder.uri())) {
                tryWriting(file.parent());
            }
        } catch (IOException e) {
            throw unusable(file, e, "file");
        }
    }

    /**
     * Makes the folder, takes it for this run until it is closed, and writes a test file. It also checks that the files that
     * the run is sure to write would replace nothing of the user's. So a long run does not end with nowhere to write.
     */
    public void prepare(List<String> names) {
        try {
            requireReplaceable(names);
            made = !folder.exists();
            madeParent = made && !folder.parent().exists();
            folder.makeFolder();
            tryWriting(folder);
            lock = FolderLock.take(folder, mark, inherited);
            if (application != null && !inherited) {
                Artifact.write(folder.child(OWNER), out -> out.write(application.getBytes(StandardCharsets.UTF_8)));
            }
        } catch (IOException e) {
            throw unusable(folder, e, "--out");
        }
    }

    /** Checks that executors see the folder. The predicate runs a job that looks for a file there from every core. */
    public void requireShared(Predicate<Address> found, String need) {
        Location sign = draft(folder, "sign");
        try {
            try {
                sign.create().close();
                if (!found.test(Locations.address(sign))) {
                    throw unshared(folder, need);
                }
            } finally {
                sign.delete();
            }
        } catch (IOException e) {
            throw unusable(folder, e, "--out");
        }
    }

    static InputException unshared(Location folder, String need) {
        return new InputException("The executors do not see " + folder + ", and must write " + need
                + " there. Give an --out that all machines share, such as one on hdfs:// or s3a://.");
    }

    /** The test file is not empty, because an empty one fits even on a full disk. */
    private void tryWriting(Location parent) throws IOException {
        Location trial = draft(parent, SUMMARY);
        OutputStream out = trial.create();
        try (out) {
            out.write(new byte[1 << 13]);
        } finally {
            trial.delete();
        }
    }

    /** Deletes the folder if this run made it and it is empty. */
    public void abandon() throws IOException {
        close();
        if (application != null && !inherited) {
            folder.child(OWNER).delete();
        }
        if (made && folder.list().isEmpty()) {
            folder.delete();
            if (madeParent && folder.parent().list().isEmpty()) {
                folder.parent().delete();
            }
        }
    }

    /** Lets other runs have the folder. */
    @Override
    public void close() {
        if (lock != null) {
            lock.close();
            lock = null;
        }
    }

    private void requireReplaceable(List<String> names) throws IOException {
        Set<String> own = OwnFiles.in(folder);
        for (String name : names) {
            Location place = folder.child(name);
            Location foreign = !place.exists()
                    ? null
                    : own.contains(name) || (overwrite && OwnFiles.showsItself(place))
                            ? OwnFiles.strangerIn(place)
                            : place;
            if (foreign != null) {
                throw new InputException(
                        foreign
                                + " is not part of a result of Schwarz, and this run would replace it. Move it, or give another --out.");
            }
        }
    }

    /** The summary of a run that has written these files, which it lists. */
    public static Artifact summary(List<Artifact> files, Supplier<Map<String, @Nullable Object>> fields) {
        List<String> names = namesHere(files);
        return Json.file(SUMMARY, () -> {
            Map<String, @Nullable Object> all = new LinkedHashMap<>(fields.get());
            all.put(OwnFiles.FIELD, names);
            return all;
        });
    }

    private static List<String> namesHere(List<Artifact> files) {
        return files.stream()
                .filter(file -> file.elsewhere() == null)
                .map(Artifact::name)
                .toList();
    }

    /** The closing lines that say where the files are. */
    public String listing(List<Artifact> artifacts) {
        return artifacts.stream()
                        .filter(file -> file.elsewhere() != null)
                        .map(file -> "Wrote " + file.path() + ".\n")
                        .collect(Collectors.joining())
                + "Files in " + folder + ": "
                + String.join(", ", namesHere(artifacts));
    }

    /**
     * Replaces any result by these files, in their order, and checks that they are whole. If one cannot be written, the
     * old result stays as it is. If they cannot be put in its place, they stay under their hidden names.
     */
    public void publish(List<Artifact> artifacts) throws IOException {
        boolean written = false;
        try {
            List<Map<String, Long>> inventories = new ArrayList<>();
            for (Artifact artifact : artifacts) {
                artifact.maker().makeAt(draft(artifact));
                inventories.add(Inventory.of(draft(artifact)));
            }
            if (isTaken()) {
                throw new IOException("another run has left its result there meanwhile");
            }
            written = true;
            try {
                requireReplaceable(namesHere(artifacts));
            } catch (InputException taken) {
                throw new InputException(taken.getMessage() + " The new files are there as .NAME." + mark + ".part.");
            }
            clearFor(artifacts);
            for (int k = 0; k < artifacts.size(); k++) {
                Location draft = draft(artifacts.get(k));
                String name = artifacts.get(k).name();
                draft.renameTo(name);
                if (!Inventory.of(draft.parent().child(name)).equals(inventories.get(k))) {
                    throw new InputException(
                            name + " has not arrived whole in " + draft.parent() + ". Give another --out.");
                }
            }
            folder.child(OwnFiles.UNFINISHED).delete();
        } catch (Exception e) {
            IOException cause = Failures.ofFile(e);
            if (cause == null) {
                throw e;
            }
            throw new IOException("Cannot write the result to " + folder + ": " + Location.reason(cause) + "."
                    + (written ? " The files that are not in place are there as .NAME." + mark + ".part." : ""));
        } finally {
            for (Artifact artifact : written ? List.<Artifact>of() : artifacts) {
                draft(artifact).deleteAll();
            }
        }
    }

    /** Deletes the old result, but for the files that a rename will replace. */
    private void clearFor(List<Artifact> artifacts) throws IOException {
        Set<String> old = OwnFiles.in(folder);
        String both = Stream.concat(old.stream(), namesHere(artifacts).stream()).collect(Collectors.joining("\n"));
        Artifact.write(folder.child(OwnFiles.UNFINISHED), out -> out.write(both.getBytes(StandardCharsets.UTF_8)));
        if (old.contains(SUMMARY)) {
            folder.child(SUMMARY).delete();
        }
        for (Artifact artifact : artifacts) {
            if (artifact.isFolder() && artifact.elsewhere() == null) {
                folder.child(artifact.name()).deleteAll();
            }
            old.remove(artifact.name());
        }
        for (String name : old) {
            Location place = folder.child(name);
            if (!spared.contains(place.uri()) && OwnFiles.strangerIn(place) == null) {
                place.deleteAll();
            }
        }
    }

    /** Adds Spark's log, unless the user has a file of that name. */
    public void addLog(Artifact log) throws IOException {
        if (!folder.child(log.name()).exists() || OwnFiles.showsItself(folder.child(log.name()))) {
            add(log);
        }
    }

    /** Adds or replaces one file. */
    public void add(Artifact artifact) throws IOException {
        try {
            artifact.maker().makeAt(draft(artifact));
            draft(artifact).renameTo(artifact.name());
        } finally {
            draft(artifact).delete();
        }
    }

    private boolean isTaken() throws IOException {
        return !overwrite && !OwnFiles.in(folder).isEmpty();
    }

    private Location draft(Artifact artifact) {
        return draft(Objects.requireNonNullElse(artifact.elsewhere(), folder), artifact.name());
    }

    private Location draft(Location parent, String name) {
        return parent.child("." + name + "." + mark + ".part");
    }

    private static InputException unusable(Location place, IOException cause, String what) {
        return new InputException(
                "Cannot write to " + place + ": " + Location.reason(cause) + ". Give another " + what + ".");
    }

    @Override
    public String toString() {
        return folder.toString();
    }
}
