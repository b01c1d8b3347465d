package io.schwarz.internal.job.ml;

import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.solvers.models.regression.Fit;
import io.schwarz.internal.solvers.models.regression.inference.SeparatedLevels;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.sql.types.StructField;
import scala.Option;

/** Words which features of a vector column have no estimate. They go by their names in its metadata, or else by their indices. */
final class FeatureWarnings {
    /** How many features a warning names. */
    private static final int NAMED = 50;

    private final String column;
    private final Attribute[] attributes;
    private final DroppedLevels dropped;

    FeatureWarnings(StructField features, DroppedLevels dropped) {
        Option<Attribute[]> known = AttributeGroup.fromStructField(features).attributes();
        this.column = "Column '" + features.name() + "': ";
        this.attributes = known.isDefined() ? known.get() : new Attribute[0];
        this.dropped = dropped;
    }

    void tell(Fit.Unidentified unidentified, int outputs, Consumer<String> warnings) {
        int[] cells = unidentified.emptyCells();
        if (cells.length > 0) {
            warnings.accept(column + "there is no minimum, because a level never has some class: "
                    + listed(
                            Arrays.stream(cells).mapToObj(cell -> name(cell / outputs) + " is never " + cell % outputs),
                            cells.length)
                    + ". The model rules those classes out there. A penalty on those features would hedge.");
        }
        int levels = unidentified.levels().size();
        if (levels > 0) {
            warnings.accept(
                    column + "there is no minimum, because " + (levels == 1 ? "a level has" : levels + " levels have")
                            + " the same outcome in every row, and so no finite estimate: "
                            + listed(unidentified.levels().stream().map(this::name), levels) + ". The fit sets "
                            + Numbers.count(unidentified.rows(), "row")
                            + " aside, and the model predicts their outcome with certainty. A penalty on those features would hedge.");
        }
        int aliases = unidentified.aliases().size();
        if (aliases > 0) {
            warnings.accept(column + (aliases == 1 ? "a feature is" : aliases + " features are")
                    + " aliased with earlier ones or the intercept, and left out with a coefficient of 0: "
                    + listed(unidentified.aliases().stream().map(alias -> name(alias.feature())), aliases) + ".");
        }
    }

    private static String listed(Stream<String> names, int count) {
        return names.limit(NAMED).collect(Collectors.joining(", ", "", count > NAMED ? ", ..." : ""));
    }

    private String name(SeparatedLevels.Level level) {
        return dropped.behind(level.feature())
                .map(group ->
                        "the dropped level (all 0 from " + name(group.first()) + " to " + name(group.last()) + ")")
                .orElseGet(() -> name(level.feature()) + (level.absent() ? " = 0" : ""));
    }

    private String name(int feature) {
        return feature < attributes.length && attributes[feature].name().isDefined()
                ? "'" + attributes[feature].name().get() + "'"
                : "feature " + feature;
    }
}
