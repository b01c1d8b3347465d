package io.schwarz.internal.job.files;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Address;
import io.schwarz.internal.datasets.io.Decoding;
import io.schwarz.internal.datasets.io.LocalFile;
import io.schwarz.internal.datasets.io.Location;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** Turns what a user wrote into a location. */
public final class Locations {
    private Locations() {}

    /** A path on this machine, or the URI of a Hadoop file system. Hadoop is loaded only for the second kind. */
    public static Location of(String text, Map<String, String> sparkSettings) {
        if (text.isEmpty()) {
            throw new InputException("A path is empty.");
        }
        String local = text.replaceFirst("^file:(//(localhost)?)?/", "/");
        if (local.matches("[A-Za-z][\\w+.-]+:/.*")) {
            return HadoopFile.of(text, HadoopSettings.ofSpark(sparkSettings));
        }
        try {
            // Hadoop takes a file URI as it stands, and other tools write its spaces as %20.
            Path path = Path.of(local);
            boolean escaped = !local.equals(text) && local.matches("([^% ]|%\\p{XDigit}{2})*") && !Files.exists(path);
            return new LocalFile(escaped ? Path.of(URI.create("file://" + local).getPath()) : path);
        } catch (IllegalArgumentException e) {
            throw new InputException("'" + text + "' is not a path here: " + e.getMessage() + ".");
        }
    }

    /** A context's settings of Hadoop, under the names that they have in Spark's. */
    public static Map<String, String> settingsOf(JavaSparkContext context) {
        return HadoopSettings.of(context.hadoopConfiguration()).asSparks();
    }

    /** A serialisable address with the location's absolute path. In this process it keeps the user's spelling. */
    public static Address address(Location location) {
        return new Sent(location);
    }

    /** Returns the folder, or throws an input error if it cannot be read. */
    public static Location existing(Location folder) {
        try {
            folder.length();
            return folder;
        } catch (IOException e) {
            throw Decoding.unreadable(folder, e);
        }
    }

    private static final class Sent implements Address {
        private static final long serialVersionUID = 1;

        private transient @Nullable Location here;
        private final String uri;
        private final @Nullable HadoopSettings settings;

        Sent(Location here) {
            this.here = here;
            this.uri = here.uri();
            this.settings = here instanceof HadoopFile remote ? remote.settings() : null;
        }

        @Override
        public Location location() {
            if (here == null) {
                here = settings == null
                        ? new LocalFile(Path.of(uri.substring("file:".length())))
                        : HadoopFile.of(uri, settings);
            }
            return here;
        }
    }
}
