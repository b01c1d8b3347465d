package io.schwarz.internal.datasets.image;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** An image whose rows can be read in any process. */
public interface ImageSource extends Serializable {
    ImageLayout layout();

    Image rows(int from, int to);

    /** A view that caches the last range of rows. It is for one thread. */
    default ImageSource rememberingRows() {
        ImageSource source = this;
        Map<List<Integer>, Image> last = new HashMap<>();
        return new ImageSource() {
            @Override
            public ImageLayout layout() {
                return source.layout();
            }

            @Override
            public Image rows(int from, int to) {
                last.keySet().retainAll(List.of(List.of(from, to)));
                return last.computeIfAbsent(List.of(from, to), key -> source.rows(from, to));
            }
        };
    }
}
