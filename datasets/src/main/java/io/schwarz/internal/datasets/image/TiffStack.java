package io.schwarz.internal.datasets.image;

import com.twelvemonkeys.imageio.metadata.CompoundDirectory;
import com.twelvemonkeys.imageio.metadata.Directory;
import com.twelvemonkeys.imageio.metadata.Entry;
import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import com.twelvemonkeys.imageio.metadata.tiff.TIFFReader;
import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Address;
import io.schwarz.internal.datasets.io.Decoding;
import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.datasets.io.Numbers;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.ImageInputStreamImpl;
import org.jspecify.annotations.Nullable;

/** The pages of a TIFF file that make up a volume. */
final class TiffStack {
    /** The tags in which the pages of a volume agree. */
    private static final int[] ALIKE = {
        TIFF.TAG_IMAGE_WIDTH,
        TIFF.TAG_IMAGE_HEIGHT,
        TIFF.TAG_SAMPLES_PER_PIXEL,
        TIFF.TAG_BITS_PER_SAMPLE,
        TIFF.TAG_SAMPLE_FORMAT,
        TIFF.TAG_PHOTOMETRIC_INTERPRETATION
    };

    /** ImageJ and OME describe the further axes along which their pages run. */
    private static final Pattern AXIS = Pattern.compile("\\b(?:channels|slices|frames|Size[CZT])=\"?(\\d{1,9})");

    private static final Pattern SPACING = Pattern.compile("\\b(?:spacing|PhysicalSizeZ)=\"?([\\d.]{1,20})");
    private static final Pattern IMAGES = Pattern.compile("(?s)ImageJ=.*\\bimages=(\\d{1,9})");

    private TiffStack() {}

    /** All pages but thumbnails and masks, or the first alone if they differ. */
    static List<Integer> pages(Location file, CompoundDirectory all, List<String> warnings) {
        Directory first = all.getDirectory(0);
        List<Integer> pages = IntStream.range(0, all.directoryCount())
                .filter(page ->
                        page == 0 || (Tiff.number(all.getDirectory(page), TIFF.TAG_SUBFILE_TYPE, 0) & 0b101) == 0)
                .boxed()
                .toList();
        if (!pages.stream()
                .allMatch(page -> Arrays.stream(ALIKE)
                        .allMatch(tag -> Tiff.number(all.getDirectory(page), tag, 1) == Tiff.number(first, tag, 1)))) {
            warnings.add(file + " has " + pages.size()
                    + " pages that differ in size or type, so they are no volume. Only the first is read.");
            return List.of(0);
        }
        long channels = Tiff.number(first, TIFF.TAG_SAMPLES_PER_PIXEL, 1);
        if (AXIS.matcher(description(first))
                        .results()
                        .filter(axis -> Integer.parseInt(axis.group(1)) > 1
                                && !(channels > 1 && axis.group().startsWith("SizeC")))
                        .count()
                > 1) {
            warnings.add(
                    file
                            + " is a hyperstack, whose pages run through several channels or times. They are taken for one volume, unless you give option `slices`. To denoise in depth, save one stack a file.");
        }
        Matcher spacing = SPACING.matcher(description(first));
        if (pages.size() > 1 && spacing.find()) {
            warnings.add(file + " records a distance of " + spacing.group(1) + " between its pages"
                    + ImageFile.SPACING_ADVICE);
        }
        if (declared(first) > pages.size()) {
            warnings.add(file + " says that it has " + declared(first) + " images, but lists "
                    + Numbers.count(pages.size(), "page") + ". Only those are read.");
        }
        return pages;
    }

    private static String description(Directory tags) {
        Entry entry = tags.getEntryById(TIFF.TAG_IMAGE_DESCRIPTION);
        return entry == null ? "" : String.valueOf(entry.getValue());
    }

    /** How many images ImageJ says that a stack has, or 0 for another writer's file. */
    static int declared(Directory tags) {
        Matcher images = IMAGES.matcher(description(tags));
        return images.lookingAt() ? Integer.parseInt(images.group(1)) : 0;
    }

    /**
     * A large stack of plain, uncompressed pages, whose samples stay in the file. For any other file it returns null, and the decoders take over.
     */
    static @Nullable ImageFile streamed(Address address, long streamedFrom) throws IOException {
        Location file = address.location();
        if (!Decoding.isPlain(file) || file.length() <= streamedFrom) {
            return null;
        }
        try (ImageInputStream in = new Seekable(file)) {
            CompoundDirectory all = (CompoundDirectory) new TIFFReader().read(in);
            List<String> warnings = new ArrayList<>();
            List<Integer> pages = pages(file, all, warnings);
            Directory first = all.getDirectory(0);
            ImageLayout page = plainLayout(first);
            if (page == null || pages.size() == 1 || (double) page.height() * pages.size() > Integer.MAX_VALUE) {
                return null;
            }
            long[] offsets = pages.stream()
                    .mapToLong(number -> offset(all.getDirectory(number), page))
                    .toArray();
            if (Arrays.stream(offsets).anyMatch(offset -> offset < 0)) {
                return null;
            }
            if (Arrays.stream(offsets).max().orElseThrow() + page.bytes() > file.length()) {
                throw ImageFile.cutOff(file);
            }
            // A float that is NaN is a gap, as it is in a file that is read whole.
            ImageLayout layout = (page.type().isFloat() ? page.withNoData(Double.NaN) : page)
                    .withSize(page.width(), page.height() * pages.size());
            return new ImageFile(
                            file,
                            ImageFormat.TIFF,
                            new StoredRows(
                                    address,
                                    file.toString(),
                                    layout,
                                    offsets,
                                    in.getByteOrder() == ByteOrder.BIG_ENDIAN),
                            8 * page.type().bytes,
                            pages.size())
                    .with(TiffWriter.kept(first, pages.size()), warnings);
        } catch (InputException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            throw Rasters.damaged(file, e);
        }
    }

    /** The layout of a grey or RGB page whose samples need no conversion, or null. */
    private static @Nullable ImageLayout plainLayout(Directory tags) {
        int bits = (int) Tiff.number(tags, TIFF.TAG_BITS_PER_SAMPLE, 1);
        SampleType type = Tiff.sampleType(Tiff.number(tags, TIFF.TAG_SAMPLE_FORMAT, 1), bits);
        int channels = (int) Tiff.number(tags, TIFF.TAG_SAMPLES_PER_PIXEL, 1);
        long meaning = Tiff.number(tags, TIFF.TAG_PHOTOMETRIC_INTERPRETATION, 1);
        int width = (int) Tiff.number(tags, TIFF.TAG_IMAGE_WIDTH, 0);
        int height = (int) Tiff.number(tags, TIFF.TAG_IMAGE_HEIGHT, 0);
        boolean plain = bits == 8 * type.bytes
                && width > 0
                && height > 0
                && (double) width * height < 1e8
                && (meaning == 1
                        ? channels == 1
                        : meaning == Tiff.RGB
                                && channels == 3
                                && Tiff.number(tags, TIFF.TAG_PLANAR_CONFIGURATION, 1) == 1)
                && Tiff.number(tags, TIFF.TAG_ORIENTATION, 1) == 1
                && tags.getEntryById(Tiff.NO_DATA) == null;
        return plain ? new ImageLayout(width, height, channels, type) : null;
    }

    /** Where a page's samples begin, or -1 unless they are uncompressed and in one run. */
    private static long offset(Directory tags, ImageLayout page) {
        long[] offsets = Tiff.numbers(tags, TIFF.TAG_STRIP_OFFSETS);
        long[] counts = Tiff.numbers(tags, TIFF.TAG_STRIP_BYTE_COUNTS);
        boolean oneRun = Tiff.number(tags, TIFF.TAG_COMPRESSION, 1) == 1
                && offsets.length == counts.length
                && Arrays.stream(counts).sum() == page.bytes()
                && IntStream.range(1, offsets.length).allMatch(k -> offsets[k] == offsets[k - 1] + counts[k - 1]);
        return oneRun ? offsets[0] : -1;
    }

    /** A file on any file system, for the reader of tags. It reads a small window around each place that is sought. */
    private static final class Seekable extends ImageInputStreamImpl {
        private static final int WINDOW = 1 << 14;

        private final Location file;
        private final long length;
        private byte[] window = {};
        private long first;

        Seekable(Location file) throws IOException {
            this.file = file;
            length = file.length();
        }

        @Override
        public long length() {
            return length;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
        }

        @Override
        public int read(byte[] bytes, int at, int count) throws IOException {
            if (streamPos >= length) {
                return -1;
            }
            if (streamPos < first || streamPos + count > first + window.length) {
                first = streamPos;
                try (InputStream in = file.open(first, first + Math.max(WINDOW, count))) {
                    window = in.readNBytes(Math.max(WINDOW, count));
                }
            }
            int found = (int) Math.min(count, first + window.length - streamPos);
            System.arraycopy(window, (int) (streamPos - first), bytes, at, found);
            streamPos += found;
            bitOffset = 0;
            return found;
        }
    }
}
