package io.schwarz.internal.job.files;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Decoding;
import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.solvers.schwarz.model.Iteration;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** history.csv: one row an iteration. */
public final class History {
    private History() {}

    public static Artifact of(List<Iteration> rows) {
        return Artifact.text(
                "history.csv",
                () -> "iteration,objective,lower_bound,step,restarted,seconds\n"
                        + rows.stream().map(row -> line(row) + "\n").collect(Collectors.joining()));
    }

    public static String line(Iteration row) {
        return row.number() + "," + row.objective() + "," + (Double.isNaN(row.lowerBound()) ? "" : row.lowerBound())
                + "," + row.step() + "," + (row.restarted() ? 1 : 0) + "," + row.seconds();
    }

    /** Parses a line. The file does not store the error, so that is NaN. */
    public static Iteration row(String line) {
        double[] cells = Arrays.stream(line.split(","))
                .mapToDouble(cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
                .toArray();
        return new Iteration((int) cells[0], cells[1], cells[2], Double.NaN, cells[3], cells[4] != 0, cells[5]);
    }

    public static List<Iteration> read(Location file) throws IOException {
        try (InputStream in = Decoding.open(file)) {
            return Decoding.text(in.readAllBytes())
                    .lines()
                    .skip(1)
                    .filter(line -> !line.isBlank())
                    .map(History::row)
                    .toList();
        } catch (NumberFormatException | IndexOutOfBoundsException e) {
            throw new InputException(file + " is damaged. Restore it, or run again.");
        }
    }
}
