package io.schwarz.internal.datasets.image;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Location;
import java.awt.image.Raster;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** JPEG files. The colours are converted here, since the JDK's decoder would also apply a profile. */
final class Jpeg {
    private static final int START_OF_SCAN = 0xda;

    /** What the segments before the first scan say. */
    private static final class Header {
        final ByteArrayOutputStream profile = new ByteArrayOutputStream();
        int orientation = 1;
        int channels;
        boolean rgb;
    }

    private Jpeg() {}

    static ImageFile read(Location file, byte[] bytes) throws IOException {
        Header header = header(file, bytes);
        if (header.channels == 4) {
            throw new InputException(file + " is a CMYK image. Save it as RGB.");
        }
        Image image = Rasters.decode(file, bytes, Rasters.reader("jpeg"), Math.max(1, header.channels), reader -> {
            List<String> warnings = new ArrayList<>();
            reader.addIIOReadWarningListener((source, warning) -> warnings.add(warning));
            Raster raster = reader.readRaster(0, null);
            // The decoder would fill the rest with grey.
            if (warnings.stream()
                    .anyMatch(warning -> warning.matches("(?is).*(truncated|premature|missing EOI|bad huffman).*"))) {
                throw new InputException(file + ": the file is cut off or damaged. Copy or export it again.");
            }
            return Rasters.samples(raster, raster.getNumBands(), SampleType.U8, 8);
        });
        if (image.layout().channels() == 3 && !header.rgb) {
            toRgb(image.samples());
        }
        byte[] chunks = header.profile.size() == 0 ? new byte[0] : Png.profileChunk(header.profile.toByteArray());
        return new ImageFile(file, ImageFormat.JPEG, image.oriented(header.orientation), 8).with(chunks, List.of());
    }

    private static Header header(Location file, byte[] bytes) {
        Header header = new Header();
        for (int at = 2; ; ) {
            if (at + 4 > bytes.length) {
                throw ImageFile.cutOff(file);
            }
            int marker = bytes[at + 1] & 0xff;
            if (bytes[at] != -1 || marker == 0xff || marker == 0) { // padding
                at++;
                continue;
            }
            int length = ((bytes[at + 2] & 0xff) << 8 | bytes[at + 3] & 0xff) - 2;
            if (marker == START_OF_SCAN) {
                return header;
            }
            if (length < 0 || at + 4 + length > bytes.length) {
                throw ImageFile.cutOff(file);
            }
            segment(marker, Arrays.copyOfRange(bytes, at + 4, at + 4 + length), header);
            at += 4 + length;
        }
    }

    private static void segment(int marker, byte[] data, Header header) {
        String text = new String(data, 0, Math.min(data.length, 16), StandardCharsets.ISO_8859_1);
        if (marker == 0xe1 && text.startsWith("Exif\0\0")) {
            header.orientation = Tiff.orientation(data, 6, data.length - 6);
        } else if (marker == 0xe2 && text.startsWith("ICC_PROFILE\0") && data.length > 14) {
            header.profile.write(data, 14, data.length - 14);
        } else if (marker == 0xee && text.startsWith("Adobe") && data.length > 11) {
            header.rgb |= data[11] == 0;
        } else if (marker >= 0xc0 && marker <= 0xc2 && data.length > 6) { // the frame
            header.channels = data[5];
            header.rgb |= data[6] == 'R';
        }
    }

    /** JFIF's conversion from luma and chroma. */
    private static void toRgb(byte[] samples) {
        for (int i = 0; i < samples.length; i += 3) {
            int luma = samples[i] & 0xff;
            int blue = (samples[i + 1] & 0xff) - 128;
            int red = (samples[i + 2] & 0xff) - 128;
            samples[i] = rounded(luma + 1.402 * red);
            samples[i + 1] = rounded(luma - 0.344136 * blue - 0.714136 * red);
            samples[i + 2] = rounded(luma + 1.772 * blue);
        }
    }

    private static byte rounded(double value) {
        return (byte) Math.max(0, Math.min(255, (int) (value + 0.5)));
    }

    static void write(Image image, OutputStream out) throws IOException {
        if (Math.max(image.layout().width(), image.layout().height()) > 65_500) {
            throw new IOException("JPEG holds at most 65,500 pixels each way");
        }
        out.write(Rasters.encode(image, "jpeg", 0.95f));
    }
}
