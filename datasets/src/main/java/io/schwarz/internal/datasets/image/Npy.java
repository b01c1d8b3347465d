package io.schwarz.internal.datasets.image;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Address;
import io.schwarz.internal.datasets.io.Decoding;
import io.schwarz.internal.datasets.io.Float16;
import io.schwarz.internal.datasets.io.Location;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** NumPy's arrays. They have rows and columns, perhaps after pages and before channels. */
final class Npy {
    private static final int MAX_HEADER = 1 << 16;
    private static final Map<String, SampleType> TYPES = Map.ofEntries(
            Map.entry("u1", SampleType.U8),
            Map.entry("b1", SampleType.U8),
            Map.entry("u2", SampleType.U16),
            Map.entry("i1", SampleType.I8),
            Map.entry("i2", SampleType.I16),
            Map.entry("f2", SampleType.U16),
            Map.entry("f4", SampleType.F32),
            Map.entry("f8", SampleType.F64));

    private Npy() {}

    static ImageFile read(Address address, long streamedFrom, boolean volume) throws IOException {
        Location file = address.location();
        try (InputStream in = ImageFile.open(file)) {
            int lengthBytes = next(in, 8, file)[6] == 1 ? 2 : 4;
            int length = ByteBuffer.wrap(Arrays.copyOf(next(in, lengthBytes, file), 4))
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .getInt();
            String header = length < 0 || length > MAX_HEADER
                    ? ""
                    : new String(next(in, length, file), StandardCharsets.ISO_8859_1);
            int[] shape = shape(file, field(header, "shape", "\\(([\\d\\s,L]*)\\)", file));
            String type =
                    field(header, "descr", "('[^']*'|\"[^\"]*\"|\\[)", file).replaceAll("['\"]", "");
            boolean paged = shape.length == 4 || (shape.length == 3 && (volume || shape[2] > 4));
            int pages = paged ? shape[0] : 1;
            ImageLayout page = layout(file, Arrays.copyOfRange(shape, paged ? 1 : 0, shape.length), type);
            ImageLayout layout = page.withSize(page.width(), pages * page.height());
            long offset = 8L + lengthBytes + length;
            StoredRows rows =
                    new StoredRows(address, file.toString(), layout, new long[] {offset}, type.startsWith(">"));
            boolean byColumns =
                    field(header, "fortran_order", "(True|False)", file).equals("True");
            boolean plain = Decoding.isPlain(file);
            if (plain && file.length() < offset + layout.bytes()) {
                throw ImageFile.cutOff(file);
            }
            ImageSource source = rows;
            if (!plain || byColumns || type.endsWith("f2") || layout.bytes() <= streamedFrom) {
                ImageLayout.requireMemory(file, layout.width(), layout.height(), layout.pixelBytes());
                Image stored = rows.next(in, layout.height());
                Image image = byColumns ? fromColumns(stored, pages) : stored;
                source = (type.endsWith("f2") ? fromHalves(image) : image).requireFinite(file, 0);
            }
            return new ImageFile(
                    file.toString(),
                    ImageFormat.NPY,
                    source,
                    8 * layout.type().bytes,
                    pages,
                    Arrays.stream(shape).boxed().toList(),
                    new byte[0],
                    List.of());
        }
    }

    static byte[] next(InputStream in, int count, Object file) throws IOException {
        byte[] bytes = new byte[count];
        if (in.readNBytes(bytes, 0, count) < count) {
            throw ImageFile.cutOff(file);
        }
        return bytes;
    }

    private static String field(String header, String key, String value, Location file) {
        Matcher matcher = Pattern.compile(key + "['\"]\\s*:\\s*" + value).matcher(header);
        if (!matcher.find()) {
            throw new InputException(
                    file + ": the .npy header is damaged, and has no '" + key + "'. Save the array again.");
        }
        return matcher.group(1);
    }

    private static int[] shape(Location file, String text) {
        double[] sizes = Pattern.compile("\\d+")
                .matcher(text)
                .results()
                .mapToDouble(size -> Double.parseDouble(size.group()))
                .toArray();
        if (sizes.length < 1 || sizes.length > 4 || (sizes.length == 4 && sizes[3] > 4)) {
            throw new InputException(
                    file + " has the shape (" + text.strip().replaceAll("\\s+", " ")
                            + "), but an image is (rows, columns) and a volume (pages, rows, columns), or either with up to 4 channels last. Use numpy.moveaxis, or save one image a file.");
        }
        double count = Arrays.stream(sizes).reduce(1, (a, b) -> a * b);
        if (!(count >= 1 && count <= 2e9)) {
            throw new InputException(file
                    + (count > 1 ? " claims more than 2,000,000,000 samples, which is the limit." : " has no pixels."));
        }
        return Arrays.stream(sizes).mapToInt(size -> (int) size).toArray();
    }

    private static ImageLayout layout(Location file, int[] shape, String text) {
        String code = text.replaceFirst("^[<>|=]", "");
        SampleType type = TYPES.get(code);
        if (type == null) {
            throw new InputException(file + " holds "
                    + (code.matches("[iu][48]")
                            ? "integers of more than 16 bits, whose full scale is unknown"
                            : "no real numbers")
                    + ". Save it as float32, float64, uint8 or uint16.");
        }
        return new ImageLayout(
                shape[Math.min(1, shape.length - 1)],
                shape.length == 1 ? 1 : shape[0],
                shape.length == 3 ? shape[2] : 1,
                type,
                code.equals("b1") ? 1 : type.full);
    }

    /** In Fortran's order, the first axis runs fastest. */
    private static Image fromColumns(Image stored, int pages) {
        ImageLayout layout = stored.layout();
        Image image = Image.blank(layout);
        int bytes = layout.type().bytes;
        for (int channel = 0, from = 0; channel < layout.channels(); channel++) {
            for (int x = 0; x < layout.width(); x++) {
                for (int k = 0; k < layout.height(); k++, from += bytes) {
                    int y = k % pages * (layout.height() / pages) + k / pages;
                    System.arraycopy(
                            stored.samples(),
                            from,
                            image.samples(),
                            ((y * layout.width() + x) * layout.channels() + channel) * bytes,
                            bytes);
                }
            }
        }
        return image;
    }

    private static Image fromHalves(Image halves) {
        Image image = Image.blank(halves.layout().with(SampleType.F32));
        ByteBuffer source = halves.buffer();
        ByteBuffer target = image.buffer();
        while (source.hasRemaining()) {
            target.putFloat(Float16.toFloat(source.getShort()));
        }
        return image;
    }

    static byte[] header(ImageLayout layout, List<Integer> sizes) {
        SampleType type = layout.type();
        String kind = type.isFloat() ? "f" : type.least < 0 ? "i" : layout.full() == 1 ? "b" : "u";
        String shape =
                sizes.stream().map(String::valueOf).collect(Collectors.joining(", ", "", sizes.size() == 1 ? "," : ""));
        String fields = "{'descr': '" + (type.bytes == 1 ? "|" : "<") + kind + type.bytes
                + "', 'fortran_order': False, 'shape': (" + shape + "), }";
        int length = 128 - 10;
        return ("\u0093NUMPY\1\0" + (char) length + "\0" + fields + " ".repeat(length - 1 - fields.length()) + "\n")
                .getBytes(StandardCharsets.ISO_8859_1);
    }
}
