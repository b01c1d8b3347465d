package io.schwarz.internal.datasets.matrix;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.LocalFile;
import io.schwarz.internal.datasets.io.Location;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files of several megabytes, which are parsed in splits. */
class SplitsTest {
    private static final int ROWS = 120_000;

    @TempDir
    Path folder;

    private final double[] values = new Random(0)
            .doubles(ROWS)
            .map(x -> (x - 0.5) * Math.pow(10, (int) (x * 1e4) % 80 - 40))
            .toArray();

    private Location diagonal(String end, int spoiled) throws IOException {
        StringBuilder text = new StringBuilder(
                "%%MatrixMarket matrix coordinate real symmetric" + end + ROWS + " " + ROWS + " " + ROWS + end);
        for (int i = 1; i <= ROWS; i++) {
            text.append(i + " " + i + " " + (i == spoiled ? "x" : values[i - 1]) + end);
        }
        return new LocalFile(Files.writeString(folder.resolve("a.mtx"), text));
    }

    @ParameterizedTest
    @ValueSource(strings = {"\n", "\r\n"})
    void everyDoubleComesBackExactlyAndInItsPlace(String end) throws IOException {
        assertEquals(
                SparseRows.diagonalOf(values), MatrixFile.read(diagonal(end, 0)).matrix());
    }

    @Test
    void aFaultInALateSplitIsNamedByItsLine() throws IOException {
        Location file = diagonal("\n", 100_000);
        String message =
                assertThrows(InputException.class, () -> MatrixFile.read(file)).getMessage();
        assertTrue(message.contains("line 100002"), message);
    }

    @Test
    void aVectorThatIsWrittenReadsBack() throws IOException {
        try (OutputStream out = Files.newOutputStream(folder.resolve("b.mtx"))) {
            MatrixFile.write(new double[][] {values}, out);
        }
        assertArrayEquals(values, MatrixFile.vector(new LocalFile(folder.resolve("b.mtx")), ROWS, "", false));
    }
}
