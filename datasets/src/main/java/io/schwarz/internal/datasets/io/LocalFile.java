package io.schwarz.internal.datasets.io;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** A location on this machine. */
public record LocalFile(Path path) implements Location {
    @Override
    public Location child(String name) {
        return new LocalFile(path.resolve(name));
    }

    @Override
    public boolean exists() {
        return Files.exists(path);
    }

    @Override
    public boolean isFolder() {
        return Files.isDirectory(path);
    }

    @Override
    public InputStream open() throws IOException {
        return Files.newInputStream(path);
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
}
