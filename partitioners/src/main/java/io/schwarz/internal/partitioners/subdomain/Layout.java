package io.schwarz.internal.partitioners.subdomain;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.OptionValues;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The subdomains that a user asks for.
 *
 * @param counts none to leave the choice open, one for the total, or one for each axis
 * @param overlap in layers of cells, or null to leave the choice open
 * @param fewest how many subdomains an open choice must give, as far as the problem is large enough
 */
public record Layout(
        List<Integer> counts,
        @Nullable Integer overlap,
        @Nullable Kind kind,
        int fewest) implements Serializable {
    public static final Layout AUTOMATIC = new Layout(List.of(), null);

    /** What a subspace is. */
    public enum Kind {
        /** All the unknowns of a subdomain. */
        OVERLAPPING,
        /** One hat function of a nested grid. The subdomains are tiles of them. */
        NODAL;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public Layout {
        counts = List.copyOf(counts);
        if (overlap != null && overlap < 0) {
            throw OptionValues.invalid("overlap", "at least 1, or for a matrix or a network 0", overlap.toString());
        }
    }

    public Layout(List<Integer> counts, @Nullable Integer overlap) {
        this(counts, overlap, null);
    }

    public Layout(List<Integer> counts, @Nullable Integer overlap, @Nullable Kind kind) {
        this(counts, overlap, kind, 1);
    }

    /** The product of the counts, which is 1 if there are none. It is a double because it may overflow an int. */
    public double total() {
        return counts.stream().mapToDouble(Integer::doubleValue).reduce(1, (a, b) -> a * b);
    }

    public boolean isNodal() {
        return kind == Kind.NODAL;
    }

    public static InputException notNodal() {
        return new InputException(
                "Option `decomposition=nodal` needs nested grids, which only solve option `grid` has. Leave it out.");
    }

    /** The counts as {@code --subdomains} takes them. */
    @Override
    public String toString() {
        return counts.stream().map(String::valueOf).collect(Collectors.joining("x"));
    }

    /** The overlap for cores that are {@code width} cells across: as asked, or else about a sixth of the width. */
    int overlapFor(double width) {
        if (overlap != null && overlap < 1) {
            throw new InputException(
                    "Option `overlap` must be at least 1, but is 0: without overlap, the nodes between subdomains would never change.");
        }
        return overlap != null ? overlap : (int) Math.max(1, Math.round(width / 6.5));
    }
}
