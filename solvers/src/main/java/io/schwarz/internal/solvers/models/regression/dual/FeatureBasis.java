package io.schwarz.internal.solvers.models.regression.dual;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowPartition;
import io.schwarz.internal.solvers.models.regression.objective.Penalty;
import io.schwarz.internal.solvers.models.regression.rows.RowEngine;
import java.util.List;

/** The features as they are, which keeps sparse rows sparse. */
record FeatureBasis(RowEngine engine, Penalty penalty, double[] l2) implements Basis {
    /** Joins the blocks of each of the engine's partitions, and keeps only the columns that it uses. */
    static FeatureBasis of(RowEngine engine, Penalty penalty) {
        int width = penalty.features;
        engine.change(rows -> RowPartition.compact(List.of(RowBlock.joined(rows.blocks(), width)), width));
        double[] l2 = penalty.l2.clone();
        penalty.fixed.stream().forEach(j -> l2[j] = Double.POSITIVE_INFINITY);
        return new FeatureBasis(engine, penalty, l2);
    }

    @Override
    public double[] coordinates(double[] b) {
        return b;
    }

    @Override
    public double[] featureProduct(double[] product) {
        return product;
    }

    @Override
    public double[] coefficients(double[] unshrunk, ProximalTerm term) {
        if (penalty.isSmooth()) {
            return unshrunk;
        }
        double[] b = new double[unshrunk.length];
        int first = b.length - term.weights().length;
        for (int j = 0, i = 0; j < l2.length; j++) {
            for (int k = 0; k < penalty.outputs; k++, i++) {
                double curvature = l2[j] + (i < first ? 0 : term.weights()[i - first]);
                b[i] = penalty.clip(i, Penalty.shrink(unshrunk[i], penalty.l1[j] / curvature));
            }
        }
        return b;
    }

    @Override
    public boolean isSeparable() {
        return true;
    }
}
