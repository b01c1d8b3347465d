package io.schwarz.internal.solvers.models.regression.objective;

import io.schwarz.internal.solvers.models.regression.rows.Levels;
import io.schwarz.internal.solvers.models.regression.rows.Moments;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What is known of the features beyond their values, and how far the coefficients that have no penalty are made unique.
 *
 * @param products the features that are products of two others
 * @param groups the runs of features that the solver may take for categories: those, their products, and any that the rows have shown
 */
public record Structure(
        List<Levels> categories, List<Product> products, Identification identification, List<Levels> groups) {
    /** Plain features, as MLlib's logistic regression has them. */
    public static final Structure NONE = new Structure(List.of(), List.of(), Identification.NONE);

    /** Each has what the one before it has. */
    public enum Identification {
        /** Only the levels that have no finite estimate are found. */
        NONE,
        /** Aliased features are left out, but every level of a category keeps a coefficient. */
        ALIASES,
        /** As in R: each category has a reference level, the default penalty is 0, and the fit is then made very exact. */
        REFERENCES
    }

    /** The features from {@code first} on are the products of each of some features with each of some others, the second fastest. */
    public record Product(int first, int left, int leftCount, int right, int rightCount) {}

    public Structure(List<Levels> categories, List<Product> products, Identification identification) {
        this(categories, products, identification, groups(categories, products));
    }

    private static List<Levels> groups(List<Levels> categories, List<Product> products) {
        Set<Integer> firsts = categories.stream().map(Levels::first).collect(Collectors.toSet());
        return Stream.concat(
                        categories.stream(),
                        products.stream()
                                .filter(product -> firsts.contains(product.left) && firsts.contains(product.right))
                                .map(product -> new Levels(
                                        product.first, product.leftCount * product.rightCount, product.first)))
                .toList();
    }

    public Structure withGroups(List<Levels> found) {
        return new Structure(categories, products, identification, found);
    }

    /** The features of all categories. */
    public BitSet levels() {
        BitSet all = new BitSet();
        categories.forEach(levels -> all.set(levels.first(), levels.first() + levels.count()));
        return all;
    }

    /** The category with the most levels, or none. */
    public Levels largest() {
        return largestOf(categories);
    }

    public Levels largestGroup() {
        return largestOf(groups);
    }

    private static Levels largestOf(List<Levels> some) {
        return some.stream().max(Comparator.comparingInt(Levels::count)).orElse(Levels.NONE);
    }

    /**
     * The reference levels of the unpenalised categories, and their unpenalised products. A category has one if it varies and
     * its indicators add up to the intercept's column. Without an intercept, the first such category stands in for it and keeps
     * all its levels, as in R.
     */
    public BitSet references(Moments moments, boolean intercept, IntPredicate unpenalised) {
        double[] counts = moments.counts();
        BitSet references = new BitSet();
        BitSet parents = new BitSet();
        boolean spanned = intercept;
        for (Levels levels : categories) {
            if (levels.features().mapToDouble(j -> counts[j]).sum() == moments.rows()
                    && levels.features().anyMatch(j -> moments.deviation(j) > 0)) {
                int reference = counts[levels.reference()] > 0
                        ? levels.reference()
                        : levels.features()
                                .filter(j -> counts[j] > 0)
                                .findFirst()
                                .orElseThrow();
                parents.set(reference);
                references.set(reference, spanned && unpenalised.test(reference));
                spanned |= unpenalised.test(reference);
            }
        }
        for (Product product : products) {
            for (int k = 0; k < product.leftCount * product.rightCount; k++) {
                references.set(
                        product.first + k,
                        unpenalised.test(product.first + k)
                                && (parents.get(product.left + k / product.rightCount)
                                        || parents.get(product.right + k % product.rightCount)));
            }
        }
        return references;
    }
}
