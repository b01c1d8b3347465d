package io.schwarz.internal.datasets.image;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Location;
import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Set;
import java.util.zip.CRC32;
import java.util.zip.DeflaterOutputStream;

/** PNG files. The chunks are checked here, since the JDK's decoder reads no checksum and no orientation. */
public final class Png {
    private static final int SIGNATURE = 8;
    private static final int AFTER_HEADER = 33;
    private static final int PALETTE = 3;
    private static final Set<String> COLOUR_CHUNKS = Set.of("gAMA", "cHRM", "sRGB", "iCCP", "cICP");

    private Png() {}

    static ImageFile read(Location file, byte[] bytes) {
        ByteArrayOutputStream colourChunks = new ByteArrayOutputStream();
        int orientation = 1;
        ByteBuffer chunks = ByteBuffer.wrap(bytes);
        String type = "";
        for (int at = SIGNATURE; !type.equals("IEND"); ) {
            int length = at <= bytes.length - 12 ? chunks.getInt(at) : -1;
            if (length < 0 || length > bytes.length - at - 12 || bytes.length < AFTER_HEADER) {
                throw ImageFile.cutOff(file);
            }
            type = new String(bytes, at + 4, 4, StandardCharsets.ISO_8859_1);
            if (Character.isUpperCase(type.charAt(0))
                    && checksum(bytes, at + 4, length + 4) != chunks.getInt(at + 8 + length)) {
                throw new InputException(
                        file + ", byte " + at + ": the image is damaged, as its checksum shows. Copy it again.");
            }
            if (COLOUR_CHUNKS.contains(type)) {
                colourChunks.write(bytes, at, length + 12);
            }
            orientation = type.equals("eXIf") ? Tiff.orientation(bytes, at + 8, length) : orientation;
            at += length + 12;
        }
        int bits = bytes[24];
        int colourType = bytes[25];
        int channels = (colourType % 4 == 0 ? 1 : 3) + (colourType >= 4 ? 1 : 0);
        Image image = Rasters.decode(file, bytes, Rasters.reader("png"), channels * (bits == 16 ? 2 : 1), reader -> {
            BufferedImage decoded = reader.read(0);
            return decoded.getColorModel() instanceof IndexColorModel palette
                    ? Rasters.lookedUp(
                            decoded.getRaster(), Rasters.palette(palette, colourType != PALETTE), SampleType.U8)
                    : Rasters.samples(
                            decoded.getRaster(),
                            decoded.getRaster().getNumBands(),
                            bits == 16 ? SampleType.U16 : SampleType.U8,
                            Math.max(8, bits));
        });
        return new ImageFile(file, ImageFormat.PNG, image.oriented(orientation), bits)
                .with(colourChunks.toByteArray(), List.of());
    }

    private static int checksum(byte[] bytes, int from, int length) {
        CRC32 crc = new CRC32();
        crc.update(bytes, from, length);
        return (int) crc.getValue();
    }

    /** The chunk that holds an ICC profile. */
    static byte[] profileChunk(byte[] profile) throws IOException {
        ByteArrayOutputStream content = new ByteArrayOutputStream();
        content.write("iCCPICC profile\0\0".getBytes(StandardCharsets.ISO_8859_1));
        try (OutputStream packed = new DeflaterOutputStream(content)) {
            packed.write(profile);
        }
        byte[] bytes = content.toByteArray();
        return ByteBuffer.allocate(bytes.length + 8)
                .putInt(bytes.length - 4)
                .put(bytes)
                .putInt(checksum(bytes, 0, bytes.length))
                .array();
    }

    /** Writes unsigned samples, with further chunks after the header. */
    public static void write(Image image, byte[] chunks, OutputStream out) throws IOException {
        byte[] bytes = Rasters.encode(image, "png", 0.6f);
        out.write(bytes, 0, AFTER_HEADER);
        out.write(chunks);
        out.write(bytes, AFTER_HEADER, bytes.length - AFTER_HEADER);
    }
}
