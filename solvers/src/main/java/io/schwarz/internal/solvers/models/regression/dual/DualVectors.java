package io.schwarz.internal.solvers.models.regression.dual;

import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.models.regression.rows.DesignMatrix;
import io.schwarz.internal.solvers.models.regression.rows.PartialSum;
import io.schwarz.internal.solvers.models.regression.rows.RowEngine;
import io.schwarz.internal.solvers.models.regression.rows.RowPass;
import io.schwarz.internal.solvers.runtime.Scope;
import io.schwarz.internal.solvers.schwarz.engine.VectorStore;
import io.schwarz.internal.solvers.schwarz.space.Vectors;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** The algebra of the dual form. A point is feasible if every residual is within its range. Each operation is one pass. */
record DualVectors(RowEngine engine, Family family, double totalWeight, int size) implements Vectors<DualPoint> {
    /** The numbers that a stored point begins with. */
    private static final int HEADER = 5;

    @Override
    public DualPoint start() {
        return zero(new double[size]);
    }

    /** Residuals of 0, under a term that pins the last coordinates at these values. */
    DualPoint zero(double[] pinned) {
        int outputs = family.outputs();
        RowEngine.Held zeros =
                engine.keep(in -> new double[Math.multiplyExact(in.rows().rows(), outputs)], List.of());
        return new DualPoint(zeros, new double[size], ProximalTerm.pinning(pinned), 0);
    }

    /** The residuals at some coordinates, under a term that pins them there. */
    DualPoint residualsAt(double[] w) {
        return projected(zero(w), List.of(w));
    }

    @Override
    public DualPoint combine(double a, DualPoint x, double b, DualPoint y) {
        RowEngine.Held sum = engine.keep(
                in -> Dense.combine(a, in.held().get(0), b, in.held().get(1)), List.of(x.duals(), y.duals()));
        DualPoint later = y.sweeps() > x.sweeps() ? y : x;
        return new DualPoint(sum, Dense.combine(a, x.product(), b, y.product()), later.term(), later.sweeps());
    }

    @Override
    public double dot(DualPoint x, DualPoint y) {
        List<Double> sums = engine.run(
                in -> Dense.dot(in.held().get(0), in.held().get(1), in.held().get(0).length),
                List.of(),
                List.of(x.duals(), y.duals()));
        return sums.stream().reduce(0.0, Double::sum);
    }

    @Override
    public boolean isBounded() {
        return true;
    }

    /** Clips each residual to its range. For several classes it cuts negative probabilities off, and rescales the rest. */
    @Override
    public DualPoint project(DualPoint x) {
        return projected(x, List.of());
    }

    /** If coordinates are given, their residuals take the place of the point's. */
    private DualPoint projected(DualPoint x, List<double[]> coordinates) {
        Family own = family;
        double weight = totalWeight;
        RowEngine.Kept kept = engine.keep(
                in -> {
                    double[] duals = in.held().get(0).clone();
                    return new RowEngine.HeldPart(
                            duals,
                            new Projection(own, duals, !in.shared().isEmpty())
                                    .over(in.rows(), in.shared(), weight, true));
                },
                size,
                coordinates,
                List.of(x.duals()));
        return new DualPoint(
                kept.vector(),
                PartialSum.total(kept.sums(), family.outputs(), new double[size])
                        .product(),
                x.term(),
                x.sweeps());
    }

    @Override
    public double largestStep(DualPoint x, DualPoint d, double slack) {
        Family own = family;
        return Collections.min(engine.run(
                in -> {
                    Line line = new Line(own, in.held().get(0), in.held().get(1), slack, new double[0]);
                    line.over(in.rows(), List.of(), 1, false);
                    return line.largest;
                },
                List.of(),
                List.of(x.duals(), d.duals())));
    }

    /** What is on the driver comes first, and each partition's variables follow at a multiple of 2^32. */
    @Override
    public List<VectorStore.Part> store(DualPoint x, VectorStore store) {
        ProximalTerm term = x.term();
        double[] header = {term.weights().length, term.theta(), term.objective(), term.age(), x.sweeps()};
        List<VectorStore.Part> parts = store.put(
                0,
                Stream.of(header, x.product(), term.weights(), term.centre(), term.previous(), term.clocks())
                        .flatMapToDouble(Arrays::stream)
                        .toArray());
        engine.run(in -> store.put((in.partition() + 1L) << 32, in.held().get(0)), List.of(), List.of(x.duals()))
                .forEach(parts::addAll);
        return parts;
    }

    @Override
    public DualPoint fetch(List<VectorStore.Part> parts, VectorStore store) {
        int outputs = family.outputs();
        double[] header = store.get(parts, 0, HEADER);
        int length = (int) header[0];
        IntFunction<double[]> part = k -> store.get(parts, (long) HEADER + size + (long) k * length, length);
        ProximalTerm term = new ProximalTerm(
                part.apply(0), part.apply(1), part.apply(2), part.apply(3), header[1], header[2], (int) header[3]);
        RowEngine.Held duals = engine.keep(
                in -> store.get(parts, (in.partition() + 1L) << 32, in.rows().rows() * outputs), List.of());
        return new DualPoint(duals, store.get(parts, HEADER, size), term, (int) header[4]);
    }

    @Override
    public Scope<DualPoint> scope() {
        Scope<RowEngine.Held> held = engine.scope();
        return live -> held.keepOnly(live.stream().map(DualPoint::duals).toList());
    }

    /** How far the rows' part of the dual objective rises from x to x + t d, for each step t. */
    double[] rowChanges(DualPoint x, DualPoint d, double[] steps) {
        Family own = family;
        double weight = totalWeight;
        List<PartialSum> parts = engine.run(
                in -> new Line(own, in.held().get(0), in.held().get(1), 0, steps)
                        .over(in.rows(), List.of(), weight, false),
                List.of(),
                List.of(x.duals(), d.duals()));
        return PartialSum.total(parts, family.outputs(), new double[0]).sums();
    }

    private static final class Projection extends RowPass {
        private final double[] duals;

        private final boolean anew;

        Projection(Family family, double[] duals, boolean anew) {
            super(family, 0);
            this.anew = anew;
            this.duals = duals;
        }

        @Override
        protected void process(DesignMatrix x) {
            if (anew) {
                family.evaluate(batch);
            } else {
                readResiduals(x, duals);
            }
            double[] r = batch.residuals;
            for (int i = 0; i < batch.size; i++) {
                double y = batch.responses[i];
                if (outputs == 1) {
                    r[i] = Math.max(family.leastResidual(y), Math.min(family.mostResidual(y), r[i]));
                } else {
                    toSimplex(r, i * outputs, i * outputs + (int) y);
                }
                System.arraycopy(r, i * outputs, duals, position(x, i), outputs);
            }
        }

        private void toSimplex(double[] r, int at, int label) {
            double others = 0;
            for (int k = at; k < at + outputs; k++) {
                others += k == label ? 0 : Math.max(0, -r[k]);
            }
            double total = others + Math.max(0, 1 - r[label]);
            for (int k = at; k < at + outputs; k++) {
                r[k] = (k == label ? others : Math.min(0, r[k])) / total;
            }
        }
    }

    /** Along a line, finds the largest feasible step and the change of the rows' part at some steps. */
    private static final class Line extends RowPass {
        double largest = Double.POSITIVE_INFINITY;
        private final double[] from;
        private final double[] direction;
        private final double slack;
        private final double[] steps;

        Line(Family family, double[] from, double[] direction, double slack, double[] steps) {
            super(family, steps.length);
            this.from = from;
            this.direction = direction;
            this.slack = slack;
            this.steps = steps;
        }

        @Override
        protected void process(DesignMatrix x) {
            double before = valueAt(x, 0);
            for (int s = 0; s < steps.length; s++) {
                sums[s] += valueAt(x, steps[s]) - before;
            }
        }

        private double valueAt(DesignMatrix x, double t) {
            for (int i = 0; i < batch.size; i++) {
                double y = batch.responses[i];
                for (int k = 0, at = position(x, i); k < outputs; k++, at++) {
                    double most = outputs == 1 ? family.mostResidual(y) : k == y ? 1 : 0;
                    double least = outputs == 1 ? family.leastResidual(y) : most - 1;
                    double room = slack + Math.max(0, direction[at] < 0 ? from[at] - least : most - from[at]);
                    largest = room < largest * Math.abs(direction[at]) ? room / Math.abs(direction[at]) : largest;
                    batch.residuals[i * outputs + k] = Math.max(least, Math.min(most, from[at] + t * direction[at]));
                }
            }
            return steps.length == 0 ? 0 : dualValue(x);
        }
    }
}
