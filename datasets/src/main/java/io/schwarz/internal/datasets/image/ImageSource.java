package io.schwarz.internal.datasets.image;

import java.io.Serializable;

/** An image whose rows can be read in any process. */
public interface ImageSource extends Serializable {
    ImageLayout layout();

    Image rows(int from, int to);
}
