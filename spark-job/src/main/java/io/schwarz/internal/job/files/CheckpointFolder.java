package io.schwarz.internal.job.files;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Decoding;
import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.solvers.schwarz.driver.Checkpoint;
import io.schwarz.internal.solvers.schwarz.driver.Checkpoints;
import io.schwarz.internal.solvers.schwarz.engine.VectorStore;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.NoSuchFileException;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A run's checkpoints. Each is a folder of vectors, and counts once its manifest is there, which is written last. Only
 * then are the earlier ones deleted.
 */
public final class CheckpointFolder implements Checkpoints {
    private static final int FORMAT = 3;
    private static final String NAME = "checkpoint";
    private static final String MANIFEST = "checkpoint.json";
    private static final Pattern OURS = Pattern.compile("\\d{9}-\\p{XDigit}{8}");
    private static final Pattern HEAD = Pattern.compile("\\{\"format\":(\\d{1,6}),\"crc32c\":(\\d{1,10}),\"content\":");

    /**
     * A checkpoint, with the command, options and inputs of its run.
     *
     * @param begunIn the format of the run's first checkpoint, or null in format 1
     * @param application the id of the application that wrote it, if a cluster manager may restart that
     */
    record Content(
            Map<String, String> run,
            Checkpoint state,
            @Nullable Integer begunIn,
            @Nullable String application) {}

    private record Found(Location folder, int format, Content content) {}

    private final Location root;
    private final @Nullable String application;
    private final Supplier<Map<String, String>> identity;
    private final @Nullable Integer every;
    private final IntConsumer afterSaving;
    private final BooleanSupplier urgent;
    private @Nullable Found latest;

    /**
     * Opens the checkpoints in a run's folder.
     *
     * @param identity the options and inputs that identify the run; it is evaluated only when needed
     * @param urgent whether a checkpoint is wanted now, whatever the interval
     * @param afterSaving is given the iteration of each checkpoint, and may throw to end the run
     */
    public CheckpointFolder(
            RunFolder run,
            Supplier<Map<String, String>> identity,
            @Nullable Integer every,
            BooleanSupplier urgent,
            IntConsumer afterSaving) {
        this.root = run.location().child(NAME);
        this.application = run.application();
        this.identity = identity;
        this.every = every;
        this.urgent = urgent;
        this.afterSaving = afterSaving;
    }

    static boolean holdsOne(Location run) throws IOException {
        return newest(run.child(NAME)) != null;
    }

    private static List<String> names(Location root) throws IOException {
        return root.isFolder()
                ? root.list().stream()
                        .filter(OURS.asMatchPredicate())
                        .sorted(Comparator.reverseOrder())
                        .toList()
                : List.of();
    }

    private static @Nullable Location newest(Location root) throws IOException {
        for (String name : names(root)) {
            if (root.child(name).child(MANIFEST).exists()) {
                return root.child(name);
            }
        }
        return null;
    }

    /** Whether an earlier attempt of this application has left the newest checkpoint. */
    public boolean isOwn() throws IOException {
        Location folder = application == null ? null : newest(root);
        return folder != null && Objects.equals(application, read(folder).content.application);
    }

    /** Loads the newest checkpoint, which must have the same options and inputs. Returns whether there is one. */
    public boolean resume() throws IOException {
        Location folder = newest(root);
        if (folder == null) {
            return false;
        }
        latest = read(folder);
        Content content = latest.content;
        Map<String, String> now = identity.get();
        for (String name : new TreeSet<>(Stream.concat(now.keySet().stream(), content.run.keySet().stream())
                .toList())) {
            if (!Objects.equals(content.run.get(name), now.get(name))) {
                throw mismatch(name, content.run.get(name), now.get(name));
            }
        }
        return true;
    }

    private static Found read(Location folder) {
        Location file = folder.child(MANIFEST);
        try (InputStream in = file.open()) {
            byte[] bytes = in.readAllBytes();
            Matcher head = HEAD.matcher(new String(bytes, 0, Math.min(bytes.length, 64), StandardCharsets.ISO_8859_1));
            if (!head.lookingAt() || head.end() == bytes.length) {
                throw FolderVectorStore.damaged(file, "it does not begin as one");
            }
            int format = Integer.parseInt(head.group(1));
            if (format > FORMAT) {
                throw new InputException("The checkpoint " + file + " was written by a later release, in format "
                        + format + ". Upgrade Schwarz.");
            }
            int length = bytes.length - 1 - head.end();
            if (bytes[bytes.length - 1] != '}'
                    || FolderVectorStore.checksum(bytes, head.end(), length) != Long.parseLong(head.group(2))) {
                throw FolderVectorStore.damaged(file, "its checksum is wrong");
            }
            return new Found(folder, format, new ObjectMapper().readValue(bytes, head.end(), length, Content.class));
        } catch (com.fasterxml.jackson.core.JacksonException e) {
            throw FolderVectorStore.damaged(file, Location.reason(e));
        } catch (IOException e) {
            throw Decoding.unreadable(file, e);
        }
    }

    @Override
    public InputException mismatch(String option, @Nullable String then, @Nullable String now) {
        boolean input = String.valueOf(then).startsWith(Fingerprint.PREFIX)
                && String.valueOf(now).startsWith(Fingerprint.PREFIX);
        String difference = input
                ? "other input: the " + option + " differs"
                : "other options: " + option + " was " + Objects.requireNonNullElse(then, "left out") + ", and is "
                        + Objects.requireNonNullElse(now, "left out");
        return new InputException("The checkpoint " + Objects.requireNonNull(latest).folder + " is of " + difference
                + (input
                        ? ". Give what that run had,"
                        : ". Give what that run had, with its --engine and its memory, which decide some defaults,")
                + " or start again with --overwrite in place of --resume.");
    }

    @Override
    public @Nullable Checkpoint latest() {
        return latest == null ? null : latest.content.state;
    }

    @Override
    public int format() {
        return Objects.requireNonNull(latest).format;
    }

    /** The format in which the run began, however often it has been resumed since. */
    public int begunIn() {
        return latest == null ? FORMAT : Objects.requireNonNullElse(latest.content.begunIn, latest.format);
    }

    @Override
    public VectorStore vectorStore() {
        return new FolderVectorStore(Locations.address(Objects.requireNonNull(latest).folder));
    }

    @Override
    public boolean isDue(int iteration, boolean last) {
        return (every != null && (last || iteration % every == 0)) || (!last && urgent.getAsBoolean());
    }

    @Override
    public void save(int iteration, Function<VectorStore, Checkpoint> writer) {
        String name = String.format(
                Locale.ROOT, "%09d-%s", iteration, UUID.randomUUID().toString().substring(0, 8));
        Location folder = root.child(name);
        try {
            folder.makeFolder();
            Content content = new Content(
                    identity.get(),
                    writer.apply(new FolderVectorStore(Locations.address(folder))),
                    begunIn(),
                    application);
            write(content, folder);
            latest = new Found(folder, FORMAT, content);
            deleteAllBut(name);
        } catch (Exception e) {
            throw failure(e, folder);
        }
        afterSaving.accept(iteration);
    }

    private static void write(Content content, Location folder) throws IOException {
        byte[] body = new ObjectMapper().writeValueAsBytes(content);
        Location draft = folder.child("." + MANIFEST + ".part");
        Artifact.write(draft, out -> {
            out.write(("{\"format\":" + FORMAT + ",\"crc32c\":" + FolderVectorStore.checksum(body, 0, body.length)
                            + ",\"content\":")
                    .getBytes(StandardCharsets.UTF_8));
            out.write(body);
            out.write('}');
        });
        draft.sync();
        draft.renameTo(MANIFEST);
    }

    private RuntimeException failure(Exception failure, Location unfinished) {
        try {
            if (latest == null || latest.folder != unfinished) {
                unfinished.deleteAll();
            }
        } catch (IOException e) {
            failure.addSuppressed(e);
        }
        IOException cause = Failures.ofFile(failure);
        if (cause instanceof NoSuchFileException && !(failure instanceof IOException)) {
            return RunFolder.unshared(root.parent(), "its checkpoints");
        }
        if (cause == null) {
            return failure instanceof RuntimeException unchecked ? unchecked : new IllegalStateException(failure);
        }
        return new UncheckedIOException(
                new IOException("Cannot write a checkpoint to " + root + ": " + Location.reason(cause) + "."
                        + (latest == null
                                ? ""
                                : " That of iteration " + latest.content.state.iteration()
                                        + " is whole: go on from it with --resume.")));
    }

    /** The manifest goes first, so that a half-deleted checkpoint does not count. */
    private void deleteAllBut(String kept) throws IOException {
        for (String name : names(root)) {
            if (!name.equals(kept)) {
                root.child(name).child(MANIFEST).delete();
                root.child(name).deleteAll();
            }
        }
    }

    /** Deletes the checkpoints once the result is written, unless the user asked for them or the run can be resumed. */
    public void tidy(boolean succeeded) throws IOException {
        if (latest == null || (every == null && succeeded)) {
            deleteAllBut("");
            if (root.isFolder() && root.list().isEmpty()) {
                root.delete();
            }
        }
    }
}
