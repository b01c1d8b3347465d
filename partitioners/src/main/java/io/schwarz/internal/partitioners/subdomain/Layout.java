package io.schwarz.internal.partitioners.subdomain;

import io.schwarz.InputException;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The subdomains that a user asks for.
 *
 * @param counts none to leave the choice open, one for the total, or one for each axis
 * @param overlap in layers of cells, or null to leave the choice open
 */
public record Layout(List<Integer> counts, @Nullable Integer overlap) implements Serializable {
    public static final Layout AUTOMATIC = new Layout(List.of(), null);

    public Layout {
        counts = List.copyOf(counts);
        if (overlap != null && overlap < 1) {
            throw new InputException("--overlap must be at least 1, but is " + overlap
                    + ": without overlap, the nodes between subdomains would never change.");
        }
    }

    /** The counts as {@code --subdomains} takes them. */
    @Override
    public String toString() {
        return counts.stream().map(String::valueOf).collect(Collectors.joining("x"));
    }

    /** The overlap for cores that are so many cells across: as asked, or else about a sixth of that. */
    int overlapFor(double width) {
        return overlap != null ? overlap : (int) Math.max(1, Math.round(width / 6.5));
    }
}
