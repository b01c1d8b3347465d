package io.schwarz.internal.datasets.io;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** A location on this machine. */
public record LocalFile(Path path) implements Location {
    @Override
    public Location child(String name) {
        return new LocalFile(path.resolve(name));
    }

    /** A file that may not be accessed is an error, and does not count as absent. */
    @Override
    public boolean exists() throws IOException {
        try {
            Files.size(path);
            return true;
        } catch (AccessDeniedException e) {
            throw e;
        } catch (FileSystemException absent) {
            return false;
        }
    }

    @Override
    public boolean isFolder() {
        return Files.isDirectory(path);
    }

    @Override
    public long length() throws IOException {
        return Files.size(path);
    }

    @Override
    public List<String> list() throws IOException {
        try (Stream<Path> children = Files.list(path)) {
            return children.map(child -> child.getFileName().toString()).toList();
        }
    }

    @Override
    public String uri() {
        return "file:" + path.toAbsolutePath().toString().replaceAll("/\\.(?=/|$)", "");
    }

    /** A link is deleted, and not what it leads to. */
    @Override
    public void deleteAll() throws IOException {
        if (Files.isSymbolicLink(path)) {
            delete();
        } else {
            Location.super.deleteAll();
        }
    }

    @Override
    public InputStream open(long from, long until) throws IOException {
        return from == 0
                ? Files.newInputStream(path)
                : Channels.newInputStream(FileChannel.open(path).position(from));
    }

    @Override
    public OutputStream create() throws IOException {
        return Files.newOutputStream(path);
    }

    @Override
    public void makeFolder() throws IOException {
        if (!isFolder()) {
            Files.createDirectories(path);
        }
    }

    @Override
    public void renameTo(String name) throws IOException {
        Files.move(path, path.resolveSibling(name), StandardCopyOption.ATOMIC_MOVE);
    }

    @Override
    public void delete() throws IOException {
        Files.deleteIfExists(path);
    }

    @Override
    public String toString() {
        return path.toString();
    }

    @Override
    public Location parent() {
        return new LocalFile(Objects.requireNonNullElse(path.toAbsolutePath().getParent(), path));
    }

    @Override
    public String name() {
        return String.valueOf(path.getFileName());
    }

    @Override
    public void sync() throws IOException {
        try (FileChannel channel = FileChannel.open(path, StandardOpenOption.WRITE)) {
            channel.force(false);
        }
    }
}
