package io.schwarz.internal.job.files;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Decoding;
import io.schwarz.internal.datasets.io.Location;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.GlobPattern;

/** The files of a table: one, those in a folder and below it, or those that a pattern matches. */
public final class DataFiles {
    private static final Pattern WILD = Pattern.compile("[*?\\[{]");
    private static final Pattern SKIPPED = Pattern.compile("(?s)\\..*|_[^=]*|.*\\._COPYING_|.*_\\$folder\\$");
    private static final Pattern LEFTOVER =
            Pattern.compile("(?is).*(~|\\.(bak|old|orig|tmp|part|partial|filepart|crdownload))");
    private static final Pattern PACKED = Pattern.compile("\\.(gz|bz2|xz|zst|deflate)$");
    private static final int NAMED = 5;
    private static final Pattern PIECES = Pattern.compile("\\d+|\\D+");
    private static final Pattern ESCAPE = Pattern.compile("%(\\p{XDigit}{2})");

    /** Runs of digits are compared as numbers, so part-2 comes before part-10. */
    public static final Comparator<String> NATURAL =
            Comparator.comparing(DataFiles::padded).thenComparing(Comparator.naturalOrder());

    /** A file, with the values that {@code key=value} folders on the way to it give. */
    public record Part(Location file, Map<String, String> folders) {}

    private DataFiles() {}

    /** Refuses a folder of a table format, for one who would have Spark read its files without its log. */
    public static void requireNoLog(Location folder) {
        try {
            if (folder.isFolder()) {
                TableLog.refuseAbove(folder);
                TableLog.refuseAmong(
                        folder,
                        folder.children().stream()
                                .filter(child -> !child.name().equals("_spark_metadata"))
                                .toList());
            }
        } catch (IOException e) {
            throw Decoding.unreadable(folder, e);
        }
    }

    /**
     * A path that exists is no pattern. What Spark skips is left out: hidden files, its own marks, and uploads that are not
     * finished. Empty files are left out too, with a warning.
     */
    public static List<Part> of(Location location, Comparator<String> order, Consumer<String> warnings)
            throws IOException {
        List<String> patterns = new ArrayList<>();
        Location root = location;
        while (WILD.matcher(root.toString()).find() && !root.exists()) {
            patterns.add(0, root.name());
            root = root.parent();
        }
        if (root.isFolder()) {
            TableLog.refuseAbove(root);
        }
        List<Part> found = new ArrayList<>();
        add(new Part(root, Map.of()), patterns, order, found);
        List<Part> parts = new ArrayList<>();
        List<String> empty = new ArrayList<>();
        boolean hasProperParts = found.stream()
                .anyMatch(part -> !LEFTOVER.matcher(part.file.name()).matches());
        for (Part part : found) {
            if (LEFTOVER.matcher(part.file.name()).matches() && hasProperParts) {
                warnings.accept(
                        part.file + " is skipped, since its name is that of a backup or an unfinished download.");
            } else if (part.file.length() > 0) {
                parts.add(part);
            } else {
                empty.add(part.file.toString());
            }
        }
        if (!empty.isEmpty()) {
            warnings.accept((empty.size() == 1 ? "A part is" : empty.size() + " parts are")
                    + " empty, so rows may be lacking: "
                    + String.join(", ", empty.subList(0, Math.min(NAMED, empty.size())))
                    + (empty.size() > NAMED ? ", ..." : "."));
        }
        Set<String> unpacked = new HashSet<>();
        parts.stream()
                .filter(part ->
                        !unpacked.add(PACKED.matcher(part.file.toString()).replaceFirst("")))
                .findFirst()
                .ifPresent(part -> warnings.accept(part.file
                        + " may be a packed copy of another part. Both are read; name one kind by a pattern."));
        if (parts.isEmpty() && !patterns.isEmpty()) {
            throw new InputException("No file matches " + location + ".");
        }
        return parts;
    }

    /** Whether a path has a wildcard. */
    public static boolean isPattern(Location path) {
        return WILD.matcher(path.toString()).find();
    }

    private static void add(Part at, List<String> patterns, Comparator<String> order, List<Part> parts)
            throws IOException {
        if (!at.file.isFolder()) {
            if (patterns.isEmpty()) {
                parts.add(at);
            }
            return;
        }
        Predicate<String> wanted = patterns.isEmpty() ? name -> true : matcher(patterns.get(0));
        List<Location> children = at.file.children().stream()
                .sorted(Comparator.comparing(Location::name, order))
                .toList();
        TableLog.refuseAmong(at.file, children);
        for (Location child : children) {
            String name = child.name();
            if (wanted.test(name) && !SKIPPED.matcher(name).matches()) {
                Map<String, String> folders = new LinkedHashMap<>(at.folders);
                int equals = name.indexOf('=');
                if (equals > 0 && child.isFolder()) {
                    folders.put(
                            unescaped(name.substring(0, equals)),
                            unescaped(name.substring(equals + 1)).replace("__HIVE_DEFAULT_PARTITION__", ""));
                }
                add(
                        new Part(child, folders),
                        patterns.subList(Math.min(1, patterns.size()), patterns.size()),
                        order,
                        parts);
            }
        }
    }

    private static Predicate<String> matcher(String pattern) {
        try {
            GlobPattern glob = new GlobPattern(pattern);
            return glob::matches;
        } catch (RuntimeException malformed) {
            return pattern::equals;
        }
    }

    /** Hive escapes some characters of ASCII, and Arrow the bytes of all others too. */
    private static String unescaped(String text) {
        String bytes = new String(text.getBytes(StandardCharsets.UTF_8), StandardCharsets.ISO_8859_1);
        return Decoding.text(ESCAPE.matcher(bytes)
                .replaceAll(code -> Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 16))))
                .getBytes(StandardCharsets.ISO_8859_1));
    }

    private static String padded(String name) {
        return PIECES.matcher(name)
                .replaceAll(piece -> Matcher.quoteReplacement(
                        Character.isDigit(piece.group().charAt(0))
                                ? "0".repeat(Math.max(0, 20 - piece.group().length())) + piece.group()
                                : piece.group()));
    }
}
