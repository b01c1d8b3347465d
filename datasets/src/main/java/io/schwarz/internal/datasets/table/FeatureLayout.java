package io.schwarz.internal.datasets.table;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowBlockBuilder;
import io.schwarz.internal.datasets.rows.SparseRow;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Where each column's, spline's and interaction's features stand among those of a model. */
public final class FeatureLayout implements Serializable {
    private static final long serialVersionUID = 1;

    /** Some consecutive features. */
    public record Span(int first, int count) implements Serializable {
        public IntStream features() {
            return IntStream.range(first, first + count);
        }

        boolean has(int feature) {
            return feature >= first && feature < first + count;
        }
    }

    private final Encoding encoding;
    private final ColumnNames names;
    private final List<Span> spans = new ArrayList<>();

    public FeatureLayout(Encoding encoding) {
        this.encoding = encoding;
        names = new ColumnNames(
                encoding.columns().stream().map(Encoding.Feature::name).toList());
        encoding.columns().forEach(column -> append(column.width()));
        encoding.terms().splines().forEach(spline -> append(spline.width()));
        encoding.terms()
                .interactions()
                .forEach(pair -> append((long) factor(pair.left()).count * factor(pair.right()).count));
    }

    private void append(long count) {
        if (width() + count > Integer.MAX_VALUE - 8) {
            throw new InputException("The model would have " + Numbers.count(width() + count, "feature")
                    + ", which is too large for memory. Use fewer.");
        }
        spans.add(new Span(width(), (int) count));
    }

    public int width() {
        return spans.isEmpty() ? 0 : spans.get(spans.size() - 1).first + spans.get(spans.size() - 1).count;
    }

    /** The position of a column among the encoding's, in any letter case, or -1. */
    public int find(String column) {
        return names.find(column);
    }

    public Span column(int position) {
        return spans.get(position);
    }

    public Span spline(int position) {
        return spans.get(names.size() + position);
    }

    public Span interaction(int position) {
        return spline(encoding.terms().splines().size() + position);
    }

    /** The features that a column brings to an interaction. */
    public Span factor(String column) {
        Encoding.Feature feature = encoding.columns().get(find(column));
        return new Span(
                column(find(column)).first,
                feature.marked() && feature.kind() != Encoding.Kind.TEXT ? 1 : feature.width());
    }

    /** The names of the splines' and the interactions' features, given those of the columns'. */
    Stream<String> derivedNames(List<String> own) {
        return Stream.concat(
                encoding.terms().splines().stream()
                        .flatMap(spline -> IntStream.rangeClosed(1, spline.width())
                                .mapToObj(k -> spline.column() + " (spline " + k + ")")),
                encoding.terms().interactions().stream()
                        .flatMap(pair -> factor(pair.left())
                                .features()
                                .boxed()
                                .flatMap(a ->
                                        factor(pair.right()).features().mapToObj(b -> own.get(a) + ":" + own.get(b)))));
    }

    /** Rows of the columns' own features, with those of the splines and the interactions added. */
    public RowBlock expand(RowBlock own) {
        return own.width() == width() ? own : new Expansion(own).run();
    }

    /** Does that for one block. A product of two categories is a category, and is stored as a code. */
    private final class Expansion {
        private final RowBlock own;
        private final RowBlockBuilder block = new RowBlockBuilder();
        private final SparseRow entries = new SparseRow();
        private final double[] values;
        private final List<Spline> splines = encoding.terms().splines();
        private final int[] sources = splines.stream()
                .mapToInt(spline -> factor(spline.column()).first)
                .toArray();
        private final double[] basis =
                new double[splines.stream().mapToInt(Spline::width).max().orElse(0)];
        private final List<ModelTerms.Interaction> pairs = encoding.terms().interactions();
        private final List<Span> lefts =
                pairs.stream().map(pair -> factor(pair.left())).toList();
        private final List<Span> rights =
                pairs.stream().map(pair -> factor(pair.right())).toList();
        private final List<Boolean> coded = pairs.stream()
                .map(pair -> isCategory(pair.left()) && isCategory(pair.right()))
                .toList();

        Expansion(RowBlock own) {
            this.own = own;
            values = new double[own.width()];
        }

        private boolean isCategory(String column) {
            return encoding.columns().get(find(column)).kind() == Encoding.Kind.TEXT;
        }

        RowBlock run() {
            for (int row = 0; row < own.rows(); row++) {
                block.addFeaturesOf(own, row);
                entries.read(own, row);
                for (int e = 0; e < entries.length; e++) {
                    values[entries.columns[e]] = entries.values[e];
                }
                for (int s = 0; s < sources.length; s++) {
                    splines.get(s).evaluate(values[sources[s]], basis);
                    for (int k = 0; k < spline(s).count; k++) {
                        block.add(spline(s).first + k, basis[k]);
                    }
                }
                for (int p = 0; p < pairs.size(); p++) {
                    addProducts(interaction(p).first, lefts.get(p), rights.get(p), coded.get(p));
                }
                for (int e = 0; e < entries.length; e++) {
                    values[entries.columns[e]] = 0;
                }
                block.endRowLike(own, row);
            }
            return block.build(width());
        }

        private void addProducts(int first, Span left, Span right, boolean asCode) {
            int code = RowBlock.NO_LEVEL;
            for (int a = 0; a < entries.length; a++) {
                for (int b = 0; b < entries.length && left.has(entries.columns[a]); b++) {
                    if (right.has(entries.columns[b])) {
                        code = first
                                + (entries.columns[a] - left.first) * right.count
                                + entries.columns[b]
                                - right.first;
                        block.add(code, asCode ? 0 : entries.values[a] * entries.values[b]);
                    }
                }
            }
            if (asCode) {
                block.addCode(code);
            }
        }
    }
}
