package io.schwarz.internal.datasets.io;

import java.io.Serializable;

/** A location that can be sent to another process. */
public interface Address extends Serializable {
    Location location();
}
