package io.schwarz.internal.datasets.table;

import io.schwarz.internal.datasets.io.OptionValues;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/**
 * The parts of a model beyond its columns' own features. The features of the splines follow those, and then come the
 * interactions'.
 *
 * @param auxiliaries the columns that a prediction needs beside the features, by their roles
 * @param effects the factors whose levels have effects, the fixed ones first
 */
public record ModelTerms(
        List<Auxiliary> auxiliaries, List<Spline> splines, List<Interaction> interactions, List<Effect> effects)
        implements Serializable {
    public static final ModelTerms NONE = new ModelTerms(List.of(), List.of(), List.of(), List.of());

    /** The name of a role is that of its option. */
    public enum Role {
        /** It is added to the margin. */
        OFFSET,
        /** Its logarithm is added to the margin. */
        EXPOSURE,
        /** The label counts successes out of so many. Only a table with a label needs it. */
        TRIALS;

        public String option() {
            return OptionValues.spelling(this);
        }
    }

    /** A column of numbers that is no feature. It is {@code turned} if an ambiguous cell has a decimal comma. */
    public record Auxiliary(Role role, String column, boolean turned) implements Serializable {}

    /** The product of each of one column's features with each of another's, the second fastest. A mark of gaps counts as a feature only of a category. */
    public record Interaction(String left, String right) implements Serializable {}

    /** A factor. Its levels are the values of one column, or the combinations of those of several. */
    public record Effect(List<String> columns, boolean random) implements Serializable {
        public String name() {
            return String.join(":", columns);
        }
    }

    public Optional<Auxiliary> find(Role role) {
        return auxiliaries.stream().filter(auxiliary -> auxiliary.role == role).findFirst();
    }
}
