package io.schwarz.internal.job.files;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Location;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.hadoop.fs.ChecksumException;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.security.AccessControlException;
import org.jspecify.annotations.Nullable;

/**
 * A location on one of Hadoop's file systems. A missing or forbidden file gives the JDK's exceptions, as a local one
 * does.
 *
 * @param path as the user wrote it, perhaps without a host
 * @param listed its status from a listing, if there was one, which saves requests to an object store
 */
record HadoopFile(
        FileSystem system,
        Path path,
        HadoopSettings settings,
        @Nullable FileStatus listed) implements Location {
    /** An operation of Hadoop's. */
    interface Call<T> {
        T make() throws IOException;
    }

    static Location of(String uri, HadoopSettings settings) {
        try {
            Path path = new Path(uri);
            return new HadoopFile(path.getFileSystem(settings.configuration()), path, settings, null);
        } catch (IOException | RuntimeException | NoClassDefFoundError e) {
            throw new InputException("Cannot reach " + uri + ": "
                    + String.valueOf(e.getMessage()).lines().findFirst().orElse("")
                    + (uri.matches("[^:]+:(///|/[^/]).*")
                            ? ". Name the host, or set it by --conf spark.hadoop.fs.defaultFS or HADOOP_CONF_DIR."
                            : ". Check the address, and that Spark has the jars for this file system."));
        }
    }

    /** Clients of object stores throw unchecked exceptions too. */
    static <T> T translated(Path path, Call<T> call) throws IOException {
        try {
            return call.make();
        } catch (AccessControlException e) {
            throw (IOException) new AccessDeniedException(path.toString()).initCause(e);
        } catch (FileNotFoundException e) {
            throw (IOException) (String.valueOf(e.getMessage()).endsWith("(Permission denied)")
                            ? new AccessDeniedException(path.toString())
                            : new NoSuchFileException(path.toString()))
                    .initCause(e);
        } catch (ChecksumException e) {
            throw new IOException("it is damaged, by the file system's checksum", e);
        } catch (EOFException | RuntimeException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    private FileStatus status() throws IOException {
        return listed != null ? listed : translated(path, () -> system.getFileStatus(path));
    }

    private Optional<FileStatus> statusIfThere() throws IOException {
        try {
            return Optional.of(status());
        } catch (NoSuchFileException absent) {
            return Optional.empty();
        }
    }

    /** A colon in a name would pass for a scheme. */
    @Override
    public Location child(String name) {
        return new HadoopFile(system, new Path(path, new Path(null, null, "./" + name)), settings, null);
    }

    @Override
    public Location parent() {
        return new HadoopFile(system, Objects.requireNonNullElse(path.getParent(), path), settings, null);
    }

    @Override
    public String name() {
        return path.getName();
    }

    @Override
    public boolean exists() throws IOException {
        return statusIfThere().isPresent();
    }

    @Override
    public boolean isFolder() throws IOException {
        return statusIfThere().filter(FileStatus::isDirectory).isPresent();
    }

    @Override
    public long length() throws IOException {
        return status().getLen();
    }

    @Override
    public List<String> list() throws IOException {
        return children().stream().map(Location::name).toList();
    }

    @Override
    public List<Location> children() throws IOException {
        return Arrays.stream(translated(path, () -> system.listStatus(path)))
                .<Location>map(child -> new HadoopFile(
                        system, ((HadoopFile) child(child.getPath().getName())).path, settings, child))
                .toList();
    }

    @Override
    public String uri() {
        return system.makeQualified(path).toString();
    }

    @Override
    public InputStream open(long from, long until) throws IOException {
        return translated(path, () -> new RangeStream(system, path, from, until));
    }

    @Override
    public OutputStream create() throws IOException {
        return translated(path, () -> system.create(path, true));
    }

    @Override
    public void makeFolder() throws IOException {
        if (!translated(path, () -> system.mkdirs(path))) {
            throw new IOException("the folder cannot be made");
        }
    }

    /**
     * Hadoop's plain rename does not replace a file, and deleting that first would leave a moment with neither. HDFS
     * has a rename that does; an object store replaces a file in one step when it is written.
     */
    @Override
    public void renameTo(String name) throws IOException {
        Location target = parent().child(name);
        Path to = ((HadoopFile) target).path;
        if (system instanceof DistributedFileSystem hdfs) {
            translated(path, () -> {
                hdfs.rename(path, to, org.apache.hadoop.fs.Options.Rename.OVERWRITE);
                return true;
            });
        } else if (target.exists() || !renames(to)) {
            if (!target.exists() || isFolder()) {
                throw new IOException(name() + " cannot be renamed to " + name);
            }
            // A request that was sent twice fails though it has worked.
            if (exists()) {
                try (InputStream in = open()) {
                    Artifact.write(target, in::transferTo);
                }
                delete();
            }
        }
    }

    private boolean renames(Path to) throws IOException {
        try {
            return translated(path, () -> system.rename(path, to));
        } catch (FileAlreadyExistsException | NoSuchFileException overtaken) {
            return false;
        }
    }

    @Override
    public void delete() throws IOException {
        translated(path, () -> system.delete(path, false));
    }

    @Override
    public void deleteAll() throws IOException {
        translated(path, () -> system.delete(path, true));
    }

    @Override
    public String toString() {
        return path.toString();
    }
}
