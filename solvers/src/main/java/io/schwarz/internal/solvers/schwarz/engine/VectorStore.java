package io.schwarz.internal.solvers.schwarz.engine;

import io.schwarz.InputException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** Where a checkpoint's vectors are stored. Each process writes the parts that it holds. */
public interface VectorStore extends Serializable {
    /** A stored range of a vector. */
    record Part(long first, int length, String file, long checksum) implements Serializable {}

    /** Stores the entries that begin at {@code first}. */
    ArrayList<Part> put(long first, double[] values);

    /** Reads a range from the parts of a vector, and throws an {@link InputException} if one is damaged. */
    double[] get(List<Part> parts, long first, int length);
}
