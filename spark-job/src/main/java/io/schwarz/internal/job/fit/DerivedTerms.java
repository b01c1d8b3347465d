package io.schwarz.internal.job.fit;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.table.Encoding;
import io.schwarz.internal.datasets.table.FeatureLayout;
import io.schwarz.internal.datasets.table.Heading;
import io.schwarz.internal.datasets.table.ModelTerms;
import io.schwarz.internal.datasets.table.Spline;
import io.schwarz.internal.job.spark.Jobs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;

/** Chooses the splines and the interactions that the options ask for. The knots come from an even sample of the rows. */
final class DerivedTerms {
    /** The sample has about so many rows, and at most so many numbers. */
    private static final double ROWS = 100_000;

    private static final double NUMBERS = 1e7;

    /** Under {@code --spline all}, a column needs so many distinct values. */
    private static final int FEWEST_VALUES = 5;

    private DerivedTerms() {}

    /** The encoding with them. The blocks, of about so many rows, are those of the encoding as it is. */
    static Encoding add(
            Encoding plain, Heading heading, OptionValues values, Supplier<JavaRDD<RowBlock>> blocks, long rows) {
        FeatureLayout layout = new FeatureLayout(plain);
        List<ModelTerms.Interaction> pairs = new ArrayList<>();
        for (List<Integer> pair : heading.combinations(values, "interact")) {
            List<String> names = pair.stream().map(heading.columns()::get).toList();
            if (names.size() != 2) {
                throw OptionValues.invalid("interact", "two columns, as in age:fuel", String.join(":", names));
            }
            names.forEach(name -> requireFeature(layout, name, "interact"));
            pairs.add(new ModelTerms.Interaction(names.get(0), names.get(1)));
        }
        boolean all = heading.find("all") < 0 && values.all("spline").stream().anyMatch("all"::equalsIgnoreCase);
        List<Encoding.Feature> columns = all
                ? plain.columns().stream().filter(DerivedTerms::isQuantity).toList()
                : heading.listed(values, "spline").stream()
                        .map(i -> plain.columns()
                                .get(requireFeature(layout, heading.columns().get(i), "spline")))
                        .toList();
        List<Spline> splines = new ArrayList<>();
        int[] features = columns.stream()
                .mapToInt(column -> layout.factor(column.name()).first())
                .toArray();
        List<double[]> sample = columns.isEmpty() ? List.of() : sample(blocks.get(), features, rows);
        for (int c = 0; c < columns.size(); c++) {
            Encoding.Feature column = columns.get(c);
            int position = c;
            double[] sorted =
                    sample.stream().mapToDouble(row -> row[position]).sorted().toArray();
            Optional<Spline> spline = Spline.of(column.name(), sorted).filter(found -> isQuantity(column));
            if (!all && spline.isEmpty()) {
                throw new InputException(heading.table() + ", column '" + column.name()
                        + "': a spline needs numbers or dates with at least three values. Leave it out of --spline.");
            }
            spline.filter(found -> !all
                            || Arrays.stream(sorted)
                                            .distinct()
                                            .limit(FEWEST_VALUES)
                                            .count()
                                    == FEWEST_VALUES)
                    .ifPresent(splines::add);
        }
        return plain.with(new ModelTerms(
                plain.terms().auxiliaries(), splines, pairs, plain.terms().effects()));
    }

    private static boolean isQuantity(Encoding.Feature column) {
        return column.kind() == Encoding.Kind.NUMBER || column.kind() == Encoding.Kind.DATE;
    }

    /** The position of a column among the features. */
    static int requireFeature(FeatureLayout layout, String column, String option) {
        if (layout.find(column) < 0) {
            throw new InputException("--" + option + " names '" + column
                    + "', which is not among the features. Check the name, or add it to --features.");
        }
        return layout.find(column);
    }

    private static List<double[]> sample(JavaRDD<RowBlock> blocks, int[] features, long rows) {
        double share = Math.min(ROWS, NUMBERS / features.length) / rows;
        JavaRDD<ArrayList<double[]>> parts = blocks.mapPartitionsWithIndex(
                (partition, some) -> {
                    ArrayList<double[]> drawn = new ArrayList<>();
                    SplittableRandom random = new SplittableRandom(partition);
                    some.forEachRemaining(block -> {
                        int[] positions = new int[block.width()];
                        IntStream.range(0, features.length).forEach(c -> positions[features[c]] = c + 1);
                        for (int row = 0; row < block.rows(); row++) {
                            if (random.nextDouble() < share) {
                                drawn.add(pick(block, row, positions, features.length));
                            }
                        }
                    });
                    return List.of(drawn).iterator();
                },
                false);
        return Jobs.run(parts, part -> part).stream().flatMap(List::stream).toList();
    }

    /** A row's values in the columns that have a position, counted from 1. */
    private static double[] pick(RowBlock block, int row, int[] positions, int count) {
        double[] values = new double[count];
        for (int e = block.start()[row]; e < block.start()[row + 1]; e++) {
            if (positions[block.column(row, e)] > 0) {
                values[positions[block.column(row, e)] - 1] = block.values()[e];
            }
        }
        return values;
    }
}
