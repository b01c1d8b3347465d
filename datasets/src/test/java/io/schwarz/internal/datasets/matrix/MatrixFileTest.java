package io.schwarz.internal.datasets.matrix;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.internal.datasets.Mutations;
import io.schwarz.internal.datasets.Savings;
import io.schwarz.internal.datasets.io.LineRange;
import io.schwarz.internal.datasets.io.LocalFile;
import io.schwarz.internal.datasets.io.Location;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MatrixFileTest {
    @Test
    void twoRangesHaveEveryEntryOnceWhereverTheyMeet(@TempDir Path folder) throws IOException {
        String text = "%%MatrixMarket matrix coordinate real symmetric\n% note\n12 12 3\n1 1 2.5\r\n12 3 -1e3\n\n7 7 4";
        Location file = new LocalFile(Files.writeString(folder.resolve("a.mtx"), text));
        for (int cut = text.indexOf("1 1 2.5"); cut < text.length(); cut++) {
            assertArrayEquals(
                    new double[] {2.5, -1e3, 4},
                    Stream.of(
                                    new MatrixRange(12, 3, false, true, new LineRange(0, cut)),
                                    new MatrixRange(12, 3, false, true, new LineRange(cut, text.length())))
                            .flatMapToDouble(
                                    range -> Arrays.stream(range.read(file).values()))
                            .toArray());
        }
    }

    @TempDir
    Path folder;

    private Location file(byte[] bytes) throws IOException {
        return new LocalFile(Files.write(folder.resolve("a matrix"), bytes));
    }

    @Test
    void aVectorReadsBackBitForBit() throws IOException {
        double[] vector = new Random(1)
                .longs(5000)
                .mapToDouble(Double::longBitsToDouble)
                .filter(Double::isFinite)
                .toArray();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        MatrixFile.write(new double[][] {vector}, out);
        assertArrayEquals(vector, MatrixFile.vector(file(out.toByteArray()), vector.length, "", false));
    }

    @Test
    void entriesInAnyOrderAddUpHoweverTheyAreSaved() throws IOException {
        Random random = new Random(2);
        double[][] expected = new double[7][5];
        StringBuilder text =
                new StringBuilder("%%MatrixMarket matrix coordinate real general\n% d\u00e9j\u00e0 vu\n7 5 60\n");
        for (int entry = 0; entry < 60; entry++) {
            int row = random.nextInt(7);
            int column = random.nextInt(5);
            double value = random.nextInt(-999, 999) / 64.0;
            expected[row][column] += value;
            text.append(row + 1)
                    .append(' ')
                    .append(column + 1)
                    .append(' ')
                    .append(value)
                    .append('\n');
        }
        for (byte[] bytes : Savings.of(text.toString())) {
            assertTrue(MatrixFile.describes(file(bytes)));
            SparseRows matrix = MatrixFile.read(file(bytes)).matrix();
            double[][] actual = new double[7][5];
            IntStream.range(0, 7).forEach(row -> matrix.addRow(row, 1, actual[row], 0));
            assertArrayEquals(expected, actual);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "coordinate real symmetric\n3 3 3\n1 1 2.5\n3 1 -1\n3 3 4\n",
                "coordinate pattern general\n2 3 2\n1 3\n2 1\n",
                "array integer skew-symmetric\n3 3\n1\n2\n3\n",
                "array real general\n2 2\n1\n2\n3\n4\n"
            })
    void aDamagedFileGivesAMatrixOrAnInputError(String text) throws IOException {
        Mutations.check(
                ("%%MatrixMarket matrix " + text).getBytes(StandardCharsets.UTF_8),
                bytes -> MatrixFile.read(file(bytes)).isSymmetric());
    }
}
