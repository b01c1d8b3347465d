package io.schwarz.internal.datasets.image;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;

/** How an image made from another is written: in a format, with the nearest samples that the format has. */
public record ImageOutput(ImageFile input, ImageFormat format, String extension, ImageLayout layout) {
    /** In the input's format and depth, but JPEG gives PNG. */
    public static ImageOutput like(ImageFile input) {
        ImageFormat format = input.format() == ImageFormat.JPEG ? ImageFormat.PNG : input.format();
        String own = ImageFormat.extension(input.name());
        boolean kept = format == ImageFormat.TIFF && ImageFormat.named(own) == format;
        return of(
                input, format, kept ? own : format.usualExtension(input.source().layout()));
    }

    /** In the format that a file's name asks for. */
    public static ImageOutput named(ImageFile input, String name) {
        String extension = ImageFormat.extension(name);
        ImageFormat format = ImageFormat.named(extension);
        if (extension.isEmpty()) {
            return like(input);
        }
        if (format == null) {
            throw new InputException(name + ": an image cannot be written as ." + extension
                    + ". End the name in .png, .jpg, .tiff, .pgm, .ppm or .npy.");
        }
        ImageLayout layout = input.source().layout();
        if (input.pages() > 1 && format != ImageFormat.TIFF && format != ImageFormat.NPY) {
            throw new InputException(
                    name + " cannot hold the " + input.pages() + " pages of a volume. Write TIFF or .npy.");
        }
        if (layout.alpha() && (format == ImageFormat.JPEG || format == ImageFormat.PNM)) {
            throw new InputException(name + " cannot hold the image's alpha channel. Write PNG, TIFF or .npy.");
        }
        if (extension.equals("pgm") && layout.colours() > 1) {
            throw new InputException(name + " cannot hold colours. End the name in .ppm.");
        }
        return of(input, format, extension);
    }

    private static ImageOutput of(ImageFile input, ImageFormat format, String extension) {
        ImageLayout from = input.source().layout();
        SampleType unsigned = from.type().bytes == 1 ? SampleType.U8 : SampleType.U16;
        ImageLayout layout = switch (format) {
            case PNG -> from.with(unsigned);
            case JPEG -> from.with(SampleType.U8);
            case TIFF -> from.with(from.type());
            case PNM -> input.format() == ImageFormat.PNM ? from : from.with(unsigned);
            case NPY -> input.format() == ImageFormat.NPY || from.type().isFloat() ? from : from.with(SampleType.F64);
        };
        return new ImageOutput(input, format, extension, layout);
    }

    public List<String> warnings() {
        SampleType from = input.source().layout().type();
        List<String> warnings = new ArrayList<>();
        if (!layout.type().isFloat() && (from.isFloat() || (from.least < 0 && layout.type().least == 0))) {
            warnings.add(
                    "A ." + extension + " file holds whole numbers, so samples are rounded, and clipped to [0, 1].");
        }
        if (layout.noData() != null && !layout.noData().isNaN() && format != ImageFormat.TIFF) {
            warnings.add("A ." + extension + " file cannot declare a no-data value. The gaps are written as "
                    + Numbers.brief(layout.noData()) + ".");
        }
        return warnings;
    }

    /** Whether the file is a {@link #header} followed by the samples as they are, so that it can be written in parts. */
    public boolean isRaw() {
        return format == ImageFormat.NPY || format == ImageFormat.TIFF;
    }

    public byte[] header() {
        return format == ImageFormat.NPY
                ? Npy.header(layout, input.shape())
                : TiffWriter.header(layout, input.pages(), 1, layout.bytes() / input.pages(), metadata());
    }

    private byte[] metadata() {
        return format == input.format() ? input.metadata() : new byte[0];
    }

    public void write(Image image, OutputStream out) throws IOException {
        switch (format) {
            case PNG -> Png.write(image, metadata(), out);
            case JPEG -> Jpeg.write(image, out);

            case PNM -> Pnm.write(image, out);
            case TIFF, NPY -> {
                out.write(header());
                out.write(image.samples());
            }
        }
    }
}
