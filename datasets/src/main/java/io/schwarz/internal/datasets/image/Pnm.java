package io.schwarz.internal.datasets.image;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Location;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/** Netpbm's PGM and PPM files, as text or binary. The largest value is kept, whatever it is. */
final class Pnm {
    private Pnm() {}

    static ImageFile read(Location file) throws IOException {
        try (InputStream in = new BufferedInputStream(ImageFile.open(file))) {
            int kind = in.readNBytes(2)[1] - '0';
            if (kind == 1 || kind == 4) {
                throw new InputException(file + " is a PBM bitmap. Save it as PGM or PNG.");
            }
            int width = number(in, file);
            int height = number(in, file);
            int full = number(in, file);
            if (full < 1 || full > SampleType.U16.full) {
                throw new InputException(file + ": the largest value must be from 1 to 65535, but is " + full + ".");
            }
            ImageLayout layout = new ImageLayout(
                    width, height, kind % 3 == 0 ? 3 : 1, full > 255 ? SampleType.U16 : SampleType.U8, full);
            ImageLayout.requireMemory(file, width, height, layout.pixelBytes());
            Image image = Image.blank(layout);
            if (kind > 3 && in.readNBytes(image.samples(), 0, image.samples().length) < image.samples().length) {
                throw ImageFile.cutOff(file);
            }
            ByteBuffer samples = image.swapped().buffer();
            for (int i = 0; i < width * height * layout.channels(); i++) {
                double value = kind > 3 ? layout.type().get(samples, i) : number(in, file);
                if (value > full) {
                    throw new InputException(file + ": a sample is " + (int) value + ", above the largest value " + full
                            + " of the header. Export it again.");
                }
                layout.type().put(samples, i, value);
            }
            return new ImageFile(file, ImageFormat.PNM, image, 8 * layout.type().bytes);
        }
    }

    /** Reads past comments, a number, and the one space after it. */
    private static int number(InputStream in, Location file) throws IOException {
        long value = -1;
        for (int next = in.read(); next >= 0; next = in.read()) {
            if (next == '#') {
                while (next >= 0 && next != '\n' && next != '\r') {
                    next = in.read();
                }
            }
            if (next >= '0' && next <= '9' && value < 100_000_000) {
                value = 10 * Math.max(value, 0) + next - '0';
            } else if (next > ' ') {
                throw new InputException(file
                        + ": a whole number below 10^9 is expected, but something else is there. Export it again.");
            } else if (value >= 0) {
                break;
            }
        }
        if (value < 0) {
            throw ImageFile.cutOff(file);
        }
        return (int) value;
    }

    static void write(Image image, OutputStream out) throws IOException {
        ImageLayout layout = image.layout();
        out.write(((layout.channels() == 1 ? "P5\n" : "P6\n") + layout.width() + " " + layout.height() + "\n"
                        + layout.full() + "\n")
                .getBytes(StandardCharsets.US_ASCII));
        for (int y = 0; y < layout.height(); y++) {
            out.write(image.rows(y, y + 1).swapped().samples());
        }
    }
}
