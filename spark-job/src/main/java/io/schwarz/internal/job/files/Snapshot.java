package io.schwarz.internal.job.files;

import io.schwarz.internal.datasets.io.Decoding;
import io.schwarz.internal.datasets.io.LocalFile;
import io.schwarz.internal.datasets.io.Location;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The files of a run, held in memory by their paths within its folder. It outlives the folder, and can be written anywhere. */
public final class Snapshot {
    private final SortedMap<String, byte[]> files = new TreeMap<>();

    private Snapshot() {}

    /** Work on a folder that is deleted afterwards. */
    private interface Visit<T> {
        T to(Location folder) throws IOException;
    }

    private static <T> T inScratch(Visit<T> visit) {
        try {
            Location scratch = new LocalFile(Files.createTempDirectory("schwarz-"));
            try {
                return visit.to(scratch);
            } finally {
                scratch.deleteAll();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Of files that are yet to be made. They pass through a temporary folder of this machine. */
    public static Snapshot of(List<Artifact> artifacts) {
        return inScratch(scratch -> {
            Snapshot snapshot = new Snapshot();
            for (Artifact artifact : artifacts) {
                artifact.maker().makeAt(scratch.child(artifact.name()));
                snapshot.add(artifact.name(), scratch.child(artifact.name()));
            }
            return snapshot;
        });
    }

    /** Of what a run wrote in a folder, and of one of its results in any case. The folder may also be that result itself. */
    public static Snapshot read(Location folder, String result) {
        try {
            Snapshot snapshot = new Snapshot();
            boolean whole = folder.child(result).isFolder();
            for (String name : whole ? OwnFiles.in(folder) : Set.<String>of()) {
                if (!name.equals(result)) {
                    snapshot.add(name, folder.child(name));
                }
            }
            snapshot.add(result, whole ? folder.child(result) : folder);
            return snapshot;
        } catch (IOException e) {
            throw Decoding.unreadable(folder, e);
        }
    }

    private void add(String path, Location place) throws IOException {
        if (place.isFolder()) {
            for (String name : place.list()) {
                add(path + "/" + name, place.child(name));
            }
        } else {
            try (InputStream in = place.open()) {
                files.put(path, in.readAllBytes());
            }
        }
    }

    public Optional<String> text(String path) {
        return Optional.ofNullable(files.get(path)).map(bytes -> new String(bytes, StandardCharsets.UTF_8));
    }

    /** What a reader of run folders makes of these files. */
    public <T> T reading(Function<Location, T> reader) {
        return inScratch(scratch -> {
            for (Artifact artifact : artifacts()) {
                artifact.maker().makeAt(scratch.child(artifact.name()));
            }
            return reader.apply(scratch);
        });
    }

    /** The files and folders at the top, with the summary last. Where there was none, it only lists the others. */
    public List<Artifact> artifacts() {
        List<Artifact> all = files.keySet().stream()
                .map(path -> path.split("/", 2)[0])
                .distinct()
                .filter(name -> !name.equals(RunFolder.SUMMARY))
                .map(this::artifact)
                .collect(Collectors.toCollection(ArrayList::new));
        all.add(files.containsKey(RunFolder.SUMMARY) ? artifact(RunFolder.SUMMARY) : RunFolder.summary(all, Map::of));
        return all;
    }

    private Artifact artifact(String name) {
        byte[] whole = files.get(name);
        if (whole != null) {
            return new Artifact(name, out -> out.write(whole));
        }
        return Artifact.folder(name, folder -> {
            for (Map.Entry<String, byte[]> file : files.entrySet()) {
                if (file.getKey().startsWith(name + "/")) {
                    Location place = folder;
                    for (String step :
                            file.getKey().substring(name.length() + 1).split("/", -1)) {
                        place.makeFolder();
                        place = place.child(step);
                    }
                    Artifact.write(place, out -> out.write(file.getValue()));
                }
            }
        });
    }
}
