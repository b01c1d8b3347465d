package io.schwarz.internal.datasets.image;

import com.twelvemonkeys.imageio.metadata.Directory;
import com.twelvemonkeys.imageio.metadata.Entry;
import com.twelvemonkeys.imageio.metadata.tiff.Rational;
import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import io.schwarz.InputException;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Writes TIFF with one uncompressed strip for each page, which every reader takes, for every type of sample. */
final class TiffWriter {
    /**
     * Resolution and its unit; GeoTIFF's scale, ties, matrix and keys; GDAL's metadata and no-data value; the camera's
     * model.
     */
    private static final Map<Integer, Short> KEPT = new TreeMap<>(Map.ofEntries(
            Map.entry(282, TIFF.TYPE_RATIONAL),
            Map.entry(283, TIFF.TYPE_RATIONAL),
            Map.entry(296, TIFF.TYPE_SHORT),
            Map.entry(33_550, TIFF.TYPE_DOUBLE),
            Map.entry(33_922, TIFF.TYPE_DOUBLE),
            Map.entry(34_264, TIFF.TYPE_DOUBLE),
            Map.entry(34_735, TIFF.TYPE_SHORT),
            Map.entry(34_736, TIFF.TYPE_DOUBLE),
            Map.entry(34_737, TIFF.TYPE_ASCII),
            Map.entry(42_112, TIFF.TYPE_ASCII),
            Map.entry(42_113, TIFF.TYPE_ASCII),
            Map.entry(50_844, TIFF.TYPE_DOUBLE)));

    private record Tag(int number, short type, byte[] value) {
        static Tag of(int number, short type, long... values) {
            ByteBuffer bytes = buffer(values.length * (type == TIFF.TYPE_SHORT ? 2 : type == TIFF.TYPE_DOUBLE ? 8 : 4));
            for (long value : values) {
                switch (type) {
                    case TIFF.TYPE_SHORT -> bytes.putShort((short) value);
                    case TIFF.TYPE_DOUBLE -> bytes.putLong(value);
                    default -> bytes.putInt((int) value);
                }
            }
            return new Tag(number, type, bytes.array());
        }

        /** The bytes that it takes after the directory, at an even offset. */
        int outOfLine() {
            return value.length > 4 ? value.length + value.length % 2 : 0;
        }
    }

    private TiffWriter() {}

    private static ByteBuffer buffer(int length) {
        return ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** The tags of a file that an image made from it keeps: each one's number, type, length and value. */
    static byte[] kept(Directory tags, int pages) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        Map<Integer, Short> wanted = new TreeMap<>(KEPT);
        if (TiffStack.declared(tags) == pages) {
            wanted.put(TIFF.TAG_IMAGE_DESCRIPTION, TIFF.TYPE_ASCII); // ImageJ keeps the axes and the spacing there
        }
        wanted.forEach((number, type) -> {
            Entry entry = tags.getEntryById(number);
            Tag tag = entry == null || entry.getValue() == null ? null : copy(tags, number, type, entry.getValue());
            if (tag != null) {
                all.writeBytes(buffer(10 + tag.value.length)
                        .putInt(number)
                        .putShort(type)
                        .putInt(tag.value.length)
                        .put(tag.value)
                        .array());
            }
        });
        return all.toByteArray();
    }

    private static @Nullable Tag copy(Directory tags, int number, short type, Object value) {
        if (type == TIFF.TYPE_ASCII) {
            return new Tag(
                    number,
                    type,
                    ((value instanceof String[] lines ? String.join("\0", lines) : value) + "\0")
                            .getBytes(StandardCharsets.UTF_8));
        }
        if (type == TIFF.TYPE_RATIONAL) {
            return value instanceof Rational ratio
                    ? Tag.of(number, type, ratio.numerator(), ratio.denominator())
                    : null;
        }
        if (type == TIFF.TYPE_SHORT) {
            return Tag.of(number, type, Tiff.numbers(tags, number));
        }
        double[] reals =
                value instanceof double[] many ? many : value instanceof Double one ? new double[] {one} : null;
        return reals == null
                ? null
                : Tag.of(
                        number,
                        type,
                        Arrays.stream(reals)
                                .mapToLong(Double::doubleToRawLongBits)
                                .toArray());
    }

    /** All that comes before the strips, which have this length and follow each other. So the directories of all pages come first. */
    static byte[] header(ImageLayout layout, int pages, int compression, long length, byte[] kept) {
        List<Tag> tags = tags(layout.withSize(layout.width(), layout.height() / pages), compression, length, kept);
        int entries = 2 + 12 * (tags.size() + 1) + 4;
        int directory = (entries + tags.stream().mapToInt(Tag::outOfLine).sum() + 7) & -8;
        if (8 + pages * (directory + length) > 0xffff_ffffL) {
            throw new InputException(
                    "The result has more than 4 GB, which is the limit of TIFF. Name an output that ends in .npy.");
        }
        ByteBuffer header =
                buffer(8 + pages * directory).put(new byte[] {'I', 'I', 42, 0}).putInt(8);
        for (int page = 0; page < pages; page++) {
            List<Tag> own = new ArrayList<>(tags);
            own.add(Tag.of(TIFF.TAG_STRIP_OFFSETS, TIFF.TYPE_LONG, header.capacity() + page * length));
            own.sort(Comparator.comparingInt(Tag::number));
            int first = 8 + page * directory;
            put(own, header.position(first), first + entries);
            header.putInt(page + 1 < pages ? first + directory : 0);
        }
        return header.array();
    }

    private static List<Tag> tags(ImageLayout layout, int compression, long length, byte[] kept) {
        SampleType type = layout.type();
        List<Tag> tags = new ArrayList<>(List.of(
                Tag.of(TIFF.TAG_IMAGE_WIDTH, TIFF.TYPE_LONG, layout.width()),
                Tag.of(TIFF.TAG_IMAGE_HEIGHT, TIFF.TYPE_LONG, layout.height()),
                eachChannel(TIFF.TAG_BITS_PER_SAMPLE, layout, 8 * type.bytes),
                Tag.of(TIFF.TAG_COMPRESSION, TIFF.TYPE_SHORT, compression),
                Tag.of(TIFF.TAG_PHOTOMETRIC_INTERPRETATION, TIFF.TYPE_SHORT, layout.colours() == 1 ? 1 : Tiff.RGB),
                Tag.of(TIFF.TAG_SAMPLES_PER_PIXEL, TIFF.TYPE_SHORT, layout.channels()),
                Tag.of(TIFF.TAG_ROWS_PER_STRIP, TIFF.TYPE_LONG, layout.height()),
                Tag.of(TIFF.TAG_STRIP_BYTE_COUNTS, TIFF.TYPE_LONG, length),
                eachChannel(
                        TIFF.TAG_SAMPLE_FORMAT,
                        layout,
                        type.isFloat() ? Tiff.FLOAT : type.least < 0 ? Tiff.SIGNED : 1)));
        if (layout.alpha()) {
            tags.add(Tag.of(TIFF.TAG_EXTRA_SAMPLES, TIFF.TYPE_SHORT, 2)); // not premultiplied
        }
        for (ByteBuffer more = ByteBuffer.wrap(kept).order(ByteOrder.LITTLE_ENDIAN); more.hasRemaining(); ) {
            Tag tag = new Tag(more.getInt(), more.getShort(), new byte[more.getInt()]);
            more.get(tag.value);
            tags.add(tag);
        }
        return tags;
    }

    /** Values that do not fit their entries go to {@code after}. */
    private static void put(List<Tag> tags, ByteBuffer header, int after) {
        int outOfLine = after;
        header.putShort((short) tags.size());
        for (Tag tag : tags) {
            header.putShort((short) tag.number)
                    .putShort(tag.type)
                    .putInt(tag.value.length / TIFF.TYPE_LENGTHS[tag.type]);
            if (tag.outOfLine() == 0) {
                header.put(Arrays.copyOf(tag.value, 4));
            } else {
                header.putInt(outOfLine).put(outOfLine, tag.value);
                outOfLine += tag.outOfLine();
            }
        }
    }

    private static Tag eachChannel(int number, ImageLayout layout, int value) {
        return Tag.of(
                number,
                TIFF.TYPE_SHORT,
                LongStream.generate(() -> value).limit(layout.channels()).toArray());
    }
}
