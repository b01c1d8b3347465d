package io.schwarz.internal.job.files;

import io.schwarz.internal.datasets.io.Location;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** The files of one command. Each is read once, however many cases of a sweep ask for it. */
public final class Inputs implements Serializable {
    private static final long serialVersionUID = 1;

    private final HashMap<String, String> settings;
    private final HashMap<List<String>, Serializable> read = new HashMap<>();
    private boolean shared;

    /** An input that holds memory on the cluster until it is released. */
    public interface Held extends Serializable {
        void release();
    }

    /** The settings are Spark's, of which Hadoop's file systems take theirs. */
    public Inputs(Map<String, String> settings) {
        this.settings = new HashMap<>(settings);
    }

    /** For the cases of a sweep. */
    public static Inputs shared(Map<String, String> settings) {
        Inputs inputs = new Inputs(settings);
        inputs.shared = true;
        return inputs;
    }

    /** Notes that these names stand for a caller's DataFrames. */
    public Inputs withFrames(Set<String> names) {
        names.forEach(name -> read.put(List.of("frame", name), true));
        return this;
    }

    public synchronized boolean isFrame(String path) {
        return read.containsKey(List.of("frame", path));
    }

    /** Whether more than one case may use what is read. */
    public boolean isShared() {
        return shared;
    }

    /** Frees what is held on a cluster, and forgets it. */
    public synchronized void release() {
        read.values().stream().filter(Held.class::isInstance).forEach(held -> ((Held) held).release());
        read.values().removeIf(Held.class::isInstance);
    }

    /** A path as the driver resolved it. Tasks that ask again get the same location. */
    public Location location(String path) {
        return once(List.of("path", path), () -> Locations.address(Locations.of(path, settings)))
                .location();
    }

    /** Calls the reader the first time that a key is asked for, and returns the same value afterwards. */
    @SuppressWarnings("unchecked") // a key begins with the kind of thing that it stands for
    public synchronized <T extends Serializable> T once(List<String> key, Supplier<T> reader) {
        if (!read.containsKey(key)) {
            read.put(key, reader.get());
        }
        return (T) read.get(key);
    }
}
