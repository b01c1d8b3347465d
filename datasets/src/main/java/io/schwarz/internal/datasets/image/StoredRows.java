package io.schwarz.internal.datasets.image;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Address;
import io.schwarz.internal.datasets.io.Location;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;

/**
 * An image whose samples lie uncompressed in a file, and are read as they are needed.
 *
 * @param offsets where each of its pages begins
 */
record StoredRows(Address address, String name, ImageLayout layout, long[] offsets, boolean bigEndian)
        implements ImageSource {
    /** The next rows of a stream. */
    Image next(InputStream in, int rows) throws IOException {
        ImageLayout part = layout.withSize(layout.width(), rows);
        Image image = new Image(part, Npy.next(in, Math.toIntExact(part.bytes()), name));
        return bigEndian ? image.swapped() : image;
    }

    @Override
    public Image rows(int from, int to) {
        int height = layout.height() / offsets.length;
        long rowBytes = layout.bytes() / layout.height();
        List<Image> parts = new ArrayList<>();
        for (int row = from, count; row < to; row += count) {
            count = Math.min(to - row, height - row % height);
            long first = offsets[row / height] + row % height * rowBytes;
            try (InputStream in = address.location().open(first, first + count * rowBytes)) {
                parts.add(next(in, count).requireFinite(name, row));
            } catch (IOException e) {
                throw new InputException("An executor cannot read " + name + ": " + Location.reason(e)
                        + ". Put it where all of them see it.");
            }
        }
        return Image.stacked(layout.withSize(layout.width(), to - from), parts);
    }
}
