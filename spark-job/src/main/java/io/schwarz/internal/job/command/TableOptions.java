package io.schwarz.internal.job.command;

/** The options by which tables are read. */
public final class TableOptions {
    private TableOptions() {}

    private static Specs declareCsv(Specs specs) {
        return specs.option(
                        "header",
                        "yes|no",
                        "Whether the first row of a CSV file names the columns. Default: judged by its looks.")
                .option(
                        "decimal",
                        "point|comma",
                        "The decimal mark, where 1,234 leaves a doubt. Default: judged by the other cells.");
    }

    private static Specs declareMissing(Specs specs) {
        return specs.option(
                "na",
                "A,B",
                "The spellings of a missing value beside an empty cell. Default: NA, NaN, null, n/a, #N/A, ?, \\N.");
    }

    /** The options that describe one file. */
    public static Specs declareFile(Specs specs) {
        return declareCsv(specs)
                .option(
                        "dates",
                        "day-first|month-first",
                        "The order of day and month, where 01/02/2024 leaves a doubt. Default: judged by the other cells.")
                .option(
                        "years-from",
                        "YEAR",
                        "The first of the hundred years in which a year of two digits lies. Default: 1969.");
    }

    /** The options of tables whose rows begin with ids. */
    public static Specs declareIds(Specs specs) {
        return declareMissing(declareCsv(specs.option(
                "columns", "A,B,C", "Your own names for the first table's columns, in the order given above.")));
    }

    /** The options of a file, and those that are stored with a model. */
    public static Specs declare(Specs specs) {
        return declareFile(declareMissing(specs.option(
                                "label",
                                "COLUMN",
                                "What is to be predicted. Default: the column called label, class or target.")
                        .option("features", "A,B", "The columns to learn from. Default: all others.")
                        .option("ignore", "A,B", "Columns to leave out.")
                        .option(
                                "categorical",
                                "A,B",
                                "Columns that are categories, though they look like numbers or dates.")
                        .option("numeric", "A,B", "Columns that are quantities, though they look like codes."))
                .flag("keep-case", "Treat EU and eu as different values."));
    }
}
