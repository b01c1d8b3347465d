package io.schwarz.internal.job.fit;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.table.CategoryNormaliser;
import io.schwarz.internal.datasets.table.Cells;
import io.schwarz.internal.datasets.table.ColumnNames;
import io.schwarz.internal.datasets.table.Encoding;
import io.schwarz.internal.datasets.table.FeatureLayout;
import io.schwarz.internal.datasets.table.ModelTerms;
import io.schwarz.internal.solvers.models.regression.objective.Regularisation;
import io.schwarz.internal.solvers.models.regression.objective.Structure;
import io.schwarz.internal.solvers.models.regression.rows.Levels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Tells the solver what a table's encoding and the options say of its features: the categories, and what has no penalty. */
record TableStructure(Encoding encoding, FeatureLayout layout, OptionValues values) {
    TableStructure(Encoding encoding, OptionValues values) {
        this(encoding, new FeatureLayout(encoding), values);
    }

    /** Under folds the splines' features are not standardised, since they lie between 0 and 1 like indicators. */
    Regularisation of(Regularisation form, Structure.Identification identification, boolean folds) {
        BitSet bends = new BitSet();
        for (int s = 0; s < encoding.terms().splines().size() && folds; s++) {
            layout.spline(s).features().forEach(bends::set);
        }
        return form.with(new Structure(categories(), products(), identification), factors())
                .withUnscaled(bends);
    }

    private List<Levels> categories() {
        Map<Integer, Integer> named = references();
        return IntStream.range(0, encoding.columns().size())
                .filter(c -> encoding.columns().get(c).kind() == Encoding.Kind.TEXT)
                .mapToObj(c -> new Levels(
                        layout.column(c).first(),
                        layout.column(c).count(),
                        layout.column(c).first()
                                + named.getOrDefault(
                                        c, first(encoding.columns().get(c).categories()))))
                .filter(levels -> levels.count() > 0)
                .toList();
    }

    /** The levels are sorted as text, but R sorts numbers by their value. */
    private static int first(List<String> levels) {
        double[] numbers =
                levels.stream().mapToDouble(level -> Cells.number(level, false)).toArray();
        return Arrays.stream(numbers).anyMatch(Double::isNaN)
                ? 0
                : IntStream.range(0, numbers.length)
                        .boxed()
                        .min(Comparator.comparingDouble(k -> numbers[k]))
                        .orElse(0);
    }

    /** By column, the level that the user has named. A comma separates two only before the name of a column. */
    private Map<Integer, Integer> references() {
        Map<Integer, Integer> named = new HashMap<>();
        for (String text : values.all("reference")) {
            List<String> items = new ArrayList<>();
            for (String piece : text.split(",", -1)) {
                boolean begins =
                        items.isEmpty() || (piece.contains("=") && layout.find(piece.split("=", 2)[0].strip()) >= 0);
                items.add(begins ? piece : items.remove(items.size() - 1) + "," + piece);
            }
            items.forEach(item -> addReference(item, named));
        }
        return named;
    }

    private void addReference(String item, Map<Integer, Integer> named) {
        String[] sides = item.split("=", 2);
        if (sides.length < 2) {
            throw OptionValues.invalid("reference", "COLUMN=VALUE", item);
        }
        int column = DerivedTerms.requireFeature(layout, sides[0].strip(), "reference");
        List<String> levels = encoding.columns().get(column).categories();
        CategoryNormaliser folding = encoding.folding(levels);
        int level = levels.stream().map(folding::key).toList().indexOf(folding.key(sides[1]));
        if (level < 0) {
            throw new InputException("--reference names the level '" + sides[1] + "', which the column '" + sides[0]
                    + "' lacks. "
                    + (levels.isEmpty()
                            ? "It is no category; --categorical makes it one."
                            : "Its levels are: " + String.join(", ", levels.subList(0, Math.min(20, levels.size())))
                                    + (levels.size() > 20 ? ", ..." : ".")));
        }
        named.put(column, level);
    }

    private List<Structure.Product> products() {
        List<ModelTerms.Interaction> pairs = encoding.terms().interactions();
        return IntStream.range(0, pairs.size())
                .mapToObj(p -> {
                    FeatureLayout.Span left = layout.factor(pairs.get(p).left());
                    FeatureLayout.Span right = layout.factor(pairs.get(p).right());
                    return new Structure.Product(
                            layout.interaction(p).first(), left.first(), left.count(), right.first(), right.count());
                })
                .toList();
    }

    /** An unpenalised column's spline has no penalty either. An interaction is named as A:B. */
    private double[] factors() {
        List<String> names = values.all("unpenalized").stream()
                .flatMap(text -> layout.find(text) >= 0
                        ? Stream.of(text)
                        : Arrays.stream(text.split(",")).map(String::strip))
                .toList();
        double[] factors = new double[names.isEmpty() ? 0 : layout.width()];
        Arrays.fill(factors, 1);
        ModelTerms terms = encoding.terms();
        List<String> pairs = terms.interactions().stream()
                .map(pair -> pair.left() + ":" + pair.right())
                .toList();
        for (String name : names) {
            int pair = new ColumnNames(pairs).find(name);
            FeatureLayout.Span own = pair >= 0
                    ? layout.interaction(pair)
                    : layout.column(DerivedTerms.requireFeature(layout, name, "unpenalized"));
            own.features().forEach(j -> factors[j] = 0);
            IntStream.range(0, terms.splines().size())
                    .filter(s -> terms.splines().get(s).column().equalsIgnoreCase(name))
                    .flatMap(s -> layout.spline(s).features())
                    .forEach(j -> factors[j] = 0);
        }
        return factors;
    }
}
