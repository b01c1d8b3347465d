package io.schwarz.internal.datasets.image;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import io.schwarz.InputException;
import java.io.IOException;
import java.io.OutputStream;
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
        return (from.isFloat() && !layout.type().isFloat())
                        || (from.least < 0
                                && layout.type().least == 0
                                && !layout.type().isFloat())
                ? List.of(
                        "A ." + extension + " file holds whole numbers, so samples are rounded, and clipped to [0, 1].")
                : List.of();
    }

    /** What comes before the samples of a .npy file, which follow as they are. */
    public byte[] npyHeader() {
        return Npy.header(layout, input.axes());
    }

    public void write(Image image, OutputStream out) throws IOException {
        switch (format) {
            case PNG -> Png.write(image, input.colourChunks(), out);
            case JPEG -> Jpeg.write(image, out);
            case TIFF -> Tiff.write(image, out);
            case PNM -> Pnm.write(image, out);
            case NPY -> {
                out.write(npyHeader());
                out.write(image.samples());
            }
        }
    }
}
