package io.schwarz.internal.job.files;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Decoding;
import io.schwarz.internal.datasets.io.Location;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells which files in a folder were written by a run of ours. Only those may be replaced or deleted. */
final class OwnFiles {
    /** While a result is put in place, this file lists the names of the old result and of the new. */
    static final String UNFINISHED = ".unfinished";

    /** The field of the summary that lists a run's files. */
    static final String FIELD = "files";

    private static final String SWEEP = "sweep.json";
    private static final String OF_A_SWEEP = "sweep\\.json|runs|history|cases|report\\.html";
    private static final String OF_EVERY_RUN = "summary\\.json|report\\.html|figures\\.json|history\\.csv";

    /** What each command could write in the releases whose summaries have no list. */
    private static final Map<String, String> UNLISTED = Map.of(
            "solve", "solution\\.(vtu|pvtu|pieces|png)",
            "fit", "model|(coefficients|path)\\.csv",
            "qp", "solution\\.mtx|multipliers(-\\w+)?\\.mtx",
            "flow", "(flow|prices)\\.csv");

    /** The names of all that we write within a result's folders: a model's stages, the parts of a table, a sweep's cases. */
    private static final Pattern WITHIN = Pattern.compile(
            "schwarz-.*|metadata|stages|data|\\d+_[A-Za-z]+_\\w+|part-.*|from-.*|_SUCCESS|[-0-9a-f]{36}\\.json|\\..*");

    private static final Pattern OPENING =
            Pattern.compile("\\{\\s*\"format\"\\s*:\\s*\\d+\\s*(,\\s*\"(command|varied|files)\"|}|,?\\s*$)");

    private OwnFiles() {}

    /** The names of the result that is in a folder, whether it is whole or not. */
    static Set<String> in(Location folder) throws IOException {
        Set<String> present = new TreeSet<>(folder.exists() ? folder.list() : List.of());
        Predicate<String> own = name -> false;
        if (present.contains(UNFINISHED)) {
            List<String> listed = text(folder.child(UNFINISHED)).lines().toList();
            own = listed.isEmpty() ? unlisted("", "") : listed::contains;
        }
        if (present.contains(SWEEP)
                && OPENING.matcher(text(folder.child(SWEEP))).lookingAt()) {
            own = own.or(name -> name.matches(OF_A_SWEEP));
        }
        if (present.contains(RunFolder.SUMMARY)
                && OPENING.matcher(text(folder.child(RunFolder.SUMMARY))).lookingAt()) {
            own = own.or(bySummary(folder.child(RunFolder.SUMMARY)));
        }
        present.removeIf(own.negate());
        return present;
    }

    private static String text(Location file) throws IOException {
        if (file.isFolder()) {
            return "";
        }
        try (InputStream in = file.open()) {
            return Decoding.text(in.readNBytes(1 << 16));
        }
    }

    /** A summary that is damaged, or of a later format, vouches only for the files that every run writes. */
    private static Predicate<String> bySummary(Location summary) {
        try {
            return Json.read(
                    summary,
                    fields -> fields.get(FIELD) instanceof List<?> listed
                            ? name -> listed.contains(name) || name.equals(RunFolder.SUMMARY)
                            : unlisted(
                                    Objects.toString(fields.get("command"), ""),
                                    Objects.toString(fields.get("result"), "")));
        } catch (InputException damaged) {
            return name -> name.matches(OF_EVERY_RUN);
        }
    }

    /** The files of a command, or of any if it is not known, and the run's main file. */
    private static Predicate<String> unlisted(String command, String result) {
        String own = command.isEmpty()
                ? String.join("|", UNLISTED.values()) + "|predictions\\.(csv|parquet)|denoised\\.\\w+"
                : UNLISTED.getOrDefault(command, "");
        return name -> name.equals(result) || name.matches(OF_EVERY_RUN + "|" + own);
    }

    /** Something that the user has put into one of our folders, or null. */
    static @Nullable Location strangerIn(Location own) throws IOException {
        for (Location child : own.isFolder() ? own.children() : List.<Location>of()) {
            Location stranger = WITHIN.matcher(child.name()).matches() ? strangerIn(child) : child;
            if (stranger != null) {
                return stranger;
            }
        }
        return null;
    }

    /** Whether a run of ours wrote this, by its own content: a model, or a log that begins with a line in our layout. */
    static boolean showsItself(Location place) throws IOException {
        return place.isFolder()
                ? place.child("schwarz-encoding.json").exists()
                : place.name().equals("spark.log")
                        && text(place).matches("(?s)(\\d{4}-\\d\\d-\\d\\dT[\\d:,]+ [A-Z]+ .*)?");
    }
}
