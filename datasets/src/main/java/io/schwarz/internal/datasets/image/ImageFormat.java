package io.schwarz.internal.datasets.image;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The formats of image files. */
public enum ImageFormat {
    PNG("png"),
    JPEG("jpg", "jpeg"),
    TIFF("tiff", "tif"),
    PNM("pnm", "pgm", "ppm"),
    NPY("npy");

    private final List<String> extensions;

    ImageFormat(String... extensions) {
        this.extensions = List.of(extensions);
    }

    /** The format that a file's first bytes show, or null. */
    static @Nullable ImageFormat of(byte[] head) {
        String text = new String(head, StandardCharsets.ISO_8859_1);
        if (text.matches("(?s)(II[*+]\0|MM\0[*+]).*")) {
            return TIFF;
        }
        if (text.matches("(?s)P[1-6][\\s#].*")) {
            return PNM;
        }
        return text.startsWith("\u0089PNG")
                ? PNG
                : text.startsWith("\u00ff\u00d8\u00ff") ? JPEG : text.startsWith("\u0093NUMPY") ? NPY : null;
    }

    /** What follows the last point of a file's name, or nothing. */
    static String extension(String name) {
        return name.matches("(?s).*\\.\\w+")
                ? name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT)
                : "";
    }

    /** The format that an extension stands for, or null. */
    static @Nullable ImageFormat named(String extension) {
        return Arrays.stream(values())
                .filter(format -> format.extensions.contains(extension))
                .findFirst()
                .orElse(null);
    }

    String usualExtension(ImageLayout layout) {
        return this != PNM ? extensions.get(0) : layout.channels() == 1 ? "pgm" : "ppm";
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
