package io.schwarz.internal.datasets.network;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.internal.datasets.Mutations;
import io.schwarz.internal.datasets.Savings;
import io.schwarz.internal.datasets.io.LineRange;
import io.schwarz.internal.datasets.io.LocalFile;
import io.schwarz.internal.datasets.io.Location;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NetworkTest {
    @TempDir
    Path folder;

    private Location file(byte[] bytes) throws IOException {
        return new LocalFile(Files.write(folder.resolve("a network"), bytes));
    }

    @Test
    void aNetworkReadsBackHoweverItIsSaved() throws IOException {
        Random random = new Random(3);
        int[] tails = random.ints(30, 0, 9).toArray();
        int[] heads = random.ints(30, 0, 9).toArray();
        double[] costs = random.doubles(30, -9, 9).toArray();
        String text = "c caf\u00e9\np min 9 30\nn 2 5000000000\nc between\nn 9 -5000000000\n"
                + IntStream.range(0, 30)
                        .mapToObj(arc ->
                                "a " + (tails[arc] + 1) + " " + (heads[arc] + 1) + " 1 4294967296 " + costs[arc] + "\n")
                        .collect(Collectors.joining());
        for (byte[] bytes : Savings.of(text)) {
            assertTrue(Network.describes(file(bytes)));
            Network network = Network.read(file(bytes));
            assertArrayEquals(new double[] {0, 5e9, 0, 0, 0, 0, 0, 0, -5e9}, network.supplies());
            assertArrayEquals(tails, network.tails());
            assertArrayEquals(heads, network.heads());
            assertArrayEquals(costs, network.costs());
            assertEquals(0x1p32, network.upper()[29]);
        }
    }

    @Test
    void twoRangesHaveEachLineOnceWhereverTheyMeet() throws IOException {
        String head = "c x\np min 3 2\n";
        String text = head + "n 1 4\r\nc y\na 1 2 0 5 1\nn 3 -4\na 2 3 1 inf -2 0.5";
        Location file = file(text.getBytes(StandardCharsets.UTF_8));
        for (int cut = head.length(); cut < text.length(); cut++) {
            List<DimacsRange> ranges = List.of(
                    new DimacsRange(3, 2, new LineRange(0, cut)),
                    new DimacsRange(3, 2, new LineRange(cut, text.length())));
            assertArrayEquals(
                    new long[] {1, 2, 2, 3},
                    ranges.stream()
                            .flatMapToLong(
                                    range -> Arrays.stream(range.readArcs(file).keys()))
                            .toArray());
            assertArrayEquals(
                    new double[] {5, Double.POSITIVE_INFINITY},
                    ranges.stream()
                            .flatMapToDouble(
                                    range -> Arrays.stream(range.readArcs(file).columns()[1]))
                            .toArray());
            assertArrayEquals(
                    new double[] {4, -4},
                    ranges.stream()
                            .flatMapToDouble(range ->
                                    Arrays.stream(range.readSupplies(file).columns()[0]))
                            .toArray());
        }
    }

    @Test
    void aDamagedFileGivesANetworkOrAnInputError() throws IOException {
        Mutations.check(
                "c x\np min 3 2\nn 1 4\nn 3 -4\na 1 2 0 5 1\na 2 3 1 5 -2 0.5\n".getBytes(StandardCharsets.UTF_8),
                bytes -> Network.read(file(bytes)));
    }
}
