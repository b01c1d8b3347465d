package io.schwarz.internal.job.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.schwarz.internal.job.run.Console;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** A command line run in this process, with what it printed. */
record Invocation(int code, String out, String err) {
    /** Strings are split at their spaces, and anything else is one argument. */
    static Invocation of(Object... parts) {
        String[] arguments = Arrays.stream(parts)
                .flatMap(part ->
                        part instanceof String text ? Arrays.stream(text.split(" +")) : Stream.of(part.toString()))
                .toArray(String[]::new);
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int code = Main.run(arguments, new Console(new PrintWriter(out), new PrintWriter(err), 0), System.nanoTime());
        return new Invocation(code, out.toString(), err.toString());
    }

    static JsonNode summary(Path folder) throws IOException {
        return new ObjectMapper().readTree(folder.resolve("summary.json").toFile());
    }

    static List<String> names(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(file -> file.getFileName().toString()).sorted().toList();
        }
    }

    /** Copies a folder, and returns the copy. */
    static Path copy(Path from, Path to) throws IOException {
        try (Stream<Path> files = Files.walk(from)) {
            for (Path file : files.toList()) {
                Files.copy(file, to.resolve(from.relativize(file).toString()));
            }
        }
        return to;
    }

    Invocation succeeds() {
        assertEquals(0, code, out + err);
        return this;
    }

    void isRefusedWith(String cause) {
        assertEquals(2, code, out + err);
        assertEquals("", out);
        assertEquals(1, err.lines().count(), err);
        assertTrue(err.contains(cause), err);
    }

    JsonNode json() throws IOException {
        return new ObjectMapper().readTree(succeeds().out);
    }
}
