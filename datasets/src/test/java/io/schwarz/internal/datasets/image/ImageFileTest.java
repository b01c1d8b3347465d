package io.schwarz.internal.datasets.image;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.schwarz.internal.datasets.Mutations;
import io.schwarz.internal.datasets.Savings;
import io.schwarz.internal.datasets.io.LocalFile;
import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ImageFileTest {
    /** tifffile wrote them, with the samples 0, 1, 2, ... in three pages of four rows and five columns. */
    @ParameterizedTest
    @CsvSource({
        "stack-plain.tif,0",
        "stack-plain.tif,999999",
        "stack-big-endian.tif,0",
        "stack-deflate.tif,0",
        "stack-imagej.tif,0"
    })
    void aStackHasItsPagesInOrderWhetherOrNotItStaysInItsFile(String name, long streamedFrom) {
        ImageFile file =
                ImageFile.read(() -> new LocalFile(Path.of("src/test/resources/fuzz/image", name)), streamedFrom);
        assertEquals(List.of(3, 4, 5), file.shape());
        assertEquals(List.of(), file.warnings());
        assertEquals(streamedFrom > 0 || name.contains("deflate"), file.source() instanceof Image);
        double[] row = new double[5];
        file.source().rows(3, 10).read(0, 6, 0, row, 0, 5);
        assertArrayEquals(
                new double[] {45, 46, 47, 48, 49},
                Arrays.stream(row)
                        .map(value -> value * file.source().layout().full())
                        .toArray(),
                1e-9);
    }

    @TempDir
    Path folder;

    private ImageFile read(byte[] bytes) throws IOException {
        Path file = Files.write(folder.resolve("an image"), bytes);
        return ImageFile.read(() -> new LocalFile(file), Long.MAX_VALUE);
    }

    private static Image pixels(ImageFile file) {
        return file.source().rows(0, file.source().layout().height());
    }

    /** Floats lie outside [0, 1] too. */
    private static Image random(int width, int height, int channels, SampleType type) {
        Image image = Image.blank(new ImageLayout(width, height, channels, type));
        Random random = new Random(width);
        for (int line = 0; line < height * channels; line++) {
            image.write(
                    line / channels,
                    line % channels,
                    random.doubles(width, -0.2, 1.2).toArray(),
                    0);
        }
        return image;
    }

    private byte[] written(Image image, ImageFormat format) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        new ImageOutput(new ImageFile(new LocalFile(folder), format, image, 8), format, "", image.layout())
                .write(image, out);
        return out.toByteArray();
    }

    @ParameterizedTest
    @CsvSource({
        "PNG, U8 U16, 1 2 3 4",
        "TIFF, U8 U16 F32, 1 2 3 4",
        "PNM, U8 U16, 1 3",
        "NPY, U8 U16 I16 F32 F64, 1 3 4"
    })
    void whatIsWrittenReadsBack(ImageFormat format, String types, String channels) throws IOException {
        for (String type : types.split(" ")) {
            for (String count : channels.split(" ")) {
                for (int[] size : new int[][] {{1, 1}, {9, 1}, {1, 6}, {13, 7}}) {
                    Image image = random(size[0], size[1], Integer.parseInt(count), SampleType.valueOf(type));
                    Image back = pixels(read(written(image, format)));
                    assertEquals(image.layout(), back.layout());
                    assertArrayEquals(image.samples(), back.samples());
                }
            }
        }
    }

    @Tag("slow")
    @ParameterizedTest
    @EnumSource
    void aDamagedFileGivesAnImageOrAnInputError(ImageFormat format) throws IOException {
        Mutations.check(written(random(4, 3, 3, SampleType.U8), format), bytes -> pixels(read(bytes)));
    }

    @Test
    void aTextImageIsScaledByItsMaxvalHoweverItIsSaved() throws IOException {
        for (byte[] bytes : Savings.of("P2\n# \u00e9t\u00e9\n2 1\n1000\n250 1000\n")) {
            assertEquals(0.625, read(bytes).mean(2, 1));
        }
    }

    @Test
    void aPaletteIsLookedUp() throws IOException {
        BufferedImage indexed = new BufferedImage(
                2,
                1,
                BufferedImage.TYPE_BYTE_INDEXED,
                new IndexColorModel(8, 2, new byte[] {1, 4}, new byte[] {2, 5}, new byte[] {3, 6}));
        indexed.getRaster().setSample(0, 0, 0, 1);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ImageIO.write(indexed, "png", out);
        assertArrayEquals(
                new byte[] {4, 5, 6, 1, 2, 3}, pixels(read(out.toByteArray())).samples());
    }

    @Test
    void aPhotographIsTurnedAsItsExifSays() throws IOException {
        byte[] jpeg = written(random(3, 2, 1, SampleType.U8), ImageFormat.JPEG);
        byte[] stored = pixels(read(jpeg)).samples();
        ByteArrayOutputStream turned = new ByteArrayOutputStream();
        turned.write(jpeg, 0, 20);
        turned.writeBytes(java.util.HexFormat.of()
                .parseHex("ffe10022457869660000" + "4d4d002a00000008" + "0001011200030000000100060000" + "00000000"));
        turned.write(jpeg, 20, jpeg.length - 20);
        assertArrayEquals(
                new byte[] {stored[3], stored[0], stored[4], stored[1], stored[5], stored[2]},
                pixels(read(turned.toByteArray())).samples());
    }
}
