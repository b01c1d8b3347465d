package io.schwarz.internal.solvers.models.tv;

import io.schwarz.internal.datasets.image.Image;
import io.schwarz.internal.datasets.image.ImageLayout;
import io.schwarz.internal.datasets.image.ImageSource;
import io.schwarz.internal.solvers.schwarz.engine.Engine;
import java.io.Serializable;
import java.util.List;

/** The image of a dual vector, in bands of rows that are made where the vector is. */
public final class Denoised {
    /** What becomes of a band, which begins at some row. */
    public interface Use<R> extends Serializable {
        R of(int firstRow, Image band);
    }

    private Denoised() {}

    /** The use of each band, from the top. The samples are those of the layout, and alpha is the input's. */
    public static <V, R> List<R> bands(Engine<Tile, V> engine, ImageSource image, V p, ImageLayout layout, Use<R> use) {
        V u = engine.run(CoreTask.IMAGE, Engine.ALL_COLOURS, List.of(p))
                .vectors()
                .get(0);
        int grain = engine.splitting().problem().grain();
        ImageSource source = layout.alpha() || layout.noData() != null ? image : null;
        return engine.collect(List.of(u), (block, in) -> {
            int first = block.from() / grain;
            int rows = (block.to() - block.from()) / grain;
            Image band = Image.blank(layout.withSize(layout.width(), rows));
            for (int y = 0; y < rows; y++) {
                for (int colour = 0; colour < layout.colours(); colour++) {
                    band.write(y, colour, in.get(0), y * grain + 2 * colour * layout.width());
                }
            }
            if (source != null && layout.alpha()) {
                band.copyChannel(source.rows(first, first + rows), layout.colours());
            }
            if (source != null && layout.noData() != null) {
                band.copyNaN(source.rows(first, first + rows));
            }
            return use.of(first, band);
        });
    }
}
