package io.schwarz.internal.solvers.models.tv;

import io.schwarz.internal.datasets.image.Image;
import io.schwarz.internal.datasets.image.ImageLayout;
import io.schwarz.internal.datasets.image.ImageSource;
import io.schwarz.internal.solvers.schwarz.engine.Engine;
import java.io.Serializable;
import java.util.List;

/** The denoised image u = f + div p, in bands of rows that are made in the partitions that hold p. */
public final class Denoised {
    /** What to do with a band that begins at {@code firstRow}. */
    public interface Use<R> extends Serializable {
        R of(int firstRow, Image band);
    }

    private Denoised() {}

    /**
     * The result for each band, from the top. The samples have the layout's type, and alpha is copied from the input.
     */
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
                    band.write(y, colour, in.get(0), y * grain + colour * (grain / layout.colours()));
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
