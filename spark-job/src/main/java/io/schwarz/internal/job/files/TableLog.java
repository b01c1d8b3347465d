package io.schwarz.internal.job.files;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.LocalFile;
import io.schwarz.internal.datasets.io.Location;
import java.io.IOException;
import java.util.List;
import java.util.Locale;

/**
 * The logs and manifests by which a folder says which of its files are current. Such a folder keeps deleted and replaced rows
 * among its files, so it must be read through Spark's catalogue.
 */
enum TableLog {
    DELTA("a Delta table", "_delta_log", "'table:delta.`%s`', with Delta's jars and settings"),
    HUDI("a Hudi table", ".hoodie", "table:NAME, with Hudi's jars and settings"),
    HUDI_PARTITION("part of a Hudi table", ".hoodie_partition_metadata", "table:NAME, with Hudi's jars and settings"),
    ICEBERG("an Iceberg table", "metadata", "table:CATALOGUE.NAME, with Iceberg's jars and settings"),
    PAIMON("a Paimon table", "snapshot", "table:CATALOGUE.NAME, with Paimon's jars and settings"),
    STREAM("the output of a stream", "_spark_metadata", "'table:parquet.`%s`', or likewise for its format");

    private final String kind;
    private final String entry;
    private final String wayOut;

    TableLog(String kind, String entry, String wayOut) {
        this.kind = kind;
        this.entry = entry;
        this.wayOut = wayOut;
    }

    /** Refuses a folder if one of the things in it is a log. */
    static void refuseAmong(Location folder, List<Location> children) throws IOException {
        for (TableLog log : values()) {
            for (Location child : children) {
                if (child.name().equals(log.entry) && log.isAt(child)) {
                    throw log.refusal(folder);
                }
            }
        }
    }

    /** Refuses a folder of partitions or of data within a table. The folders above may be closed to this user. */
    static void refuseAbove(Location folder) {
        try {
            Location real = folder instanceof LocalFile local
                    ? new LocalFile(local.path().toRealPath())
                    : folder;
            for (Location at = real; at.name().contains("=") || at.name().equals("data"); ) {
                at = at.parent();
                for (TableLog log : values()) {
                    if (at.child(log.entry).exists() && log.isAt(at.child(log.entry))) {
                        throw log.refusal(at);
                    }
                }
            }
        } catch (IOException closed) {
            return;
        }
    }

    /** Two of the names are common words, so the files within must tell. */
    private boolean isAt(Location place) throws IOException {
        String proof = this == ICEBERG ? ".*\\.metadata\\.json(\\.gz)?" : "snapshot-\\d+";
        return (this != ICEBERG && this != PAIMON)
                || (place.isFolder() && place.list().stream().anyMatch(name -> name.matches(proof)));
    }

    private InputException refusal(Location table) {
        return new InputException(table + " is " + kind
                + ", whose files may hold rows that it no longer has. Read it through its log, as "
                + String.format(Locale.ROOT, wayOut, table.uri()) + ".");
    }
}
