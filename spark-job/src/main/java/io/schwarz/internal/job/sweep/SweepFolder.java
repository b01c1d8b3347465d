package io.schwarz.internal.job.sweep;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.job.files.History;
import io.schwarz.internal.job.files.Json;
import io.schwarz.internal.job.files.RunFolder;
import io.schwarz.internal.job.files.RunRecord;
import io.schwarz.internal.job.report.RunReport;
import io.schwarz.internal.job.report.SweepReport;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A sweep's files. Each case is stored as it ends, and the tables and the page are made from those. */
public final class SweepFolder implements Sweeper.Store {
    private static final String INDEX = "sweep.json";
    private static final String CASES = "cases";

    private final RunFolder folder;
    private final Plan plan;
    private final Consumer<RunRecord> listener;
    private final Map<RunRecord, String> names = new IdentityHashMap<>();

    /** Checks that the folder may be used. The listener is told of each case as it ends. */
    public SweepFolder(RunFolder folder, Plan plan, boolean resume, Consumer<RunRecord> listener) throws IOException {
        this.folder = folder;
        this.plan = plan;
        this.listener = listener;
        boolean resumes = (resume || folder.isInherited()) && holdsOne(folder.location());
        if (resumes
                && !plan.command()
                        .equals(Json.read(
                                folder.location().child(INDEX), index -> index.getOrDefault("command", List.of())))) {
            throw new InputException(folder
                    + " holds a sweep of another command. Give that command, or --overwrite in place of --resume.");
        }
        folder.prepare(List.of(INDEX, CASES, "runs", "history", RunReport.FILE));
        if (!resumes) {
            folder.publish(List.of(Json.file(INDEX, () -> Map.of("command", plan.command()))));
        }
        folder.location().child(CASES).makeFolder();
        folder.spare(folder.location().child(CASES));
        folder.adopt();
    }

    public static boolean holdsOne(Location folder) throws IOException {
        return folder.child(INDEX).exists();
    }

    private static String name(String key) {
        return UUID.nameUUIDFromBytes(key.getBytes(StandardCharsets.UTF_8)) + ".json";
    }

    private static RunRecord read(Location file) {
        return Json.read(
                file,
                fields -> new RunRecord(
                        new RunRecord(fields, List.of()).section("summary"),
                        ((List<?>) Objects.requireNonNull(fields.get("history")))
                                .stream()
                                        .map(line -> History.row((String) line))
                                        .toList()));
    }

    @Override
    public @Nullable RunRecord find(String key) {
        Location file = folder.location().child(CASES).child(name(key));
        try {
            RunRecord run = file.exists() ? read(file) : null;
            if (run != null) {
                names.put(run, name(key));
            }
            return run;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void put(String key, RunRecord run) {
        if (names.put(run, name(key)) == null) {
            Artifact file = Json.file(
                    name(key),
                    () -> Map.of(
                            "summary",
                            run.summary(),
                            "history",
                            run.history().stream().map(History::line).toList()));
            try {
                folder.add(file.at(folder.location().child(CASES).child(name(key))));
            } catch (IOException e) {
                throw new UncheckedIOException(new IOException(
                        "Cannot write a case to " + folder + ": " + Location.reason(e) + ". Go on with --resume."));
            }
        }
        listener.accept(run);
    }

    /** Writes the tables and the page, and returns them. */
    public List<Artifact> publish(List<RunRecord> cases) throws IOException {
        List<Artifact> files = new ArrayList<>(SweepTables.of(plan, cases).files());
        files.add(SweepReport.of(String.join(" ", plan.command()), plan.varied(), cases));
        files.add(Json.file(
                INDEX,
                () -> Map.of(
                        "command",
                        plan.command(),
                        "varied",
                        plan.varied(),
                        "files",
                        cases.stream().map(names::get).toList())));
        folder.publish(files);
        return files;
    }

    /** Refuses a folder whose sweep has no tables. */
    public static void requireFinished(Location folder) throws IOException {
        RunFolder.requireWhole(folder);
        if (!folder.child("runs").isFolder() || !folder.child("history").isFolder()) {
            throw new InputException(
                    holdsOne(folder)
                            ? "The sweep in " + folder + " is not finished. Give its command again with --resume."
                            : folder + " holds no sweep. Give the folder that sweep wrote.");
        }
    }

    /** The page of the sweep in a folder. */
    @SuppressWarnings("unchecked") // if they are not, the file is damaged
    public static Artifact report(Location folder) throws IOException {
        requireFinished(folder);
        return Json.read(
                folder.child(INDEX),
                index -> SweepReport.of(
                        String.join(" ", (List<String>) index.get("command")),
                        (List<Map<String, String>>) Objects.requireNonNull(index.get("varied")),
                        ((List<String>) Objects.requireNonNull(index.get("files")))
                                .stream()
                                        .map(name -> read(folder.child(CASES).child(name)))
                                        .toList()));
    }
}
