package io.schwarz.internal.job.command;

/** The options by which tables are read. */
public final class TableOptions {
    private TableOptions() {}

    /** The options that describe one file. */
    public static Specs declareFile(Specs specs) {
        return specs.option("header", "yes|no", "Whether the first row names the columns (by its looks).")
                .option("decimal", "point|comma", "The decimal mark, where 1,234 leaves a doubt (by the other cells).")
                .option(
                        "dates",
                        "day-first|month-first",
                        "The order, where 01/02/2024 leaves a doubt (by the other cells).")
                .option(
                        "years-from",
                        "YEAR",
                        "The first of the hundred years in which a year of two digits lies (1969).");
    }

    /** The options of tables whose rows begin with ids. */
    public static Specs declareIds(Specs specs) {
        return specs.option(
                        "columns",
                        "A,B,C",
                        "The names that the first table's columns have, in the order of the usual ones.")
                .option("header", "yes|no", "Whether the first row of a CSV file names the columns (by its looks).")
                .option("decimal", "point|comma", "The decimal mark, where 1,234 leaves a doubt (by the other cells).")
                .option(
                        "na",
                        "A,B",
                        "The spellings of a missing value beside an empty cell (NA, NaN, null, n/a, #N/A, ?, \\N).");
    }

    /** The options of a file, and those that are stored with a model. */
    public static Specs declare(Specs specs) {
        return declareFile(specs.option(
                        "label", "COLUMN", "What is to be predicted (the column called label, class or target).")
                .option("features", "A,B", "The columns to learn from (all others).")
                .option("ignore", "A,B", "Columns to leave out.")
                .option("categorical", "A,B", "Columns that are categories, though they look like numbers or dates.")
                .option("numeric", "A,B", "Columns that are quantities, though they look like codes.")
                .option(
                        "na",
                        "A,B",
                        "The spellings of a missing value beside an empty cell (NA, NaN, null, n/a, #N/A, ?, \\N).")
                .flag("keep-case", "Take EU and eu for different values."));
    }
}
