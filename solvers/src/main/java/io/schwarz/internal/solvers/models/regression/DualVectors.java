package io.schwarz.internal.solvers.models.regression;

import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.runtime.Scope;
import io.schwarz.internal.solvers.schwarz.engine.VectorStore;
import io.schwarz.internal.solvers.schwarz.space.Vectors;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** The algebra of the dual form. A point is feasible if no probability is negative. Each operation is one pass. */
record DualVectors(RowEngine engine, int outputs, double totalWeight, double[] compliances, double[] firstCentre)
        implements Vectors<DualPoint> {
    @Override
    public DualPoint start() {
        int width = outputs;
        RowEngine.Held zeros =
                engine.keep(in -> new double[Math.multiplyExact(in.rows().rows(), width)], List.of());
        return new DualPoint(zeros, new double[compliances.length * outputs], firstCentre, firstCentre, 0);
    }

    @Override
    public DualPoint combine(double a, DualPoint x, double b, DualPoint y) {
        RowEngine.Held sum = engine.keep(
                in -> Dense.combine(a, in.held().get(0), b, in.held().get(1)), List.of(x.duals(), y.duals()));
        DualPoint later = y.sweeps() > x.sweeps() ? y : x;
        return new DualPoint(
                sum, Dense.combine(a, x.pull(), b, y.pull()), later.centre(), later.nextCentre(), later.sweeps());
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

    /** Cuts negative probabilities off, and scales the rest of the row back to a sum of 1. */
    @Override
    public DualPoint project(DualPoint x) {
        int width = outputs;
        double weight = totalWeight;
        RowEngine.Kept kept = engine.keep(
                in -> {
                    double[] duals = in.held().get(0).clone();
                    return new RowEngine.Piecewise(
                            duals, new Projection(width, duals).over(in.rows(), List.of(), weight, true));
                },
                x.pull().length,
                List.of(),
                List.of(x.duals()));
        double[] pull = Tally.total(kept.tallies(), outputs, new double[x.pull().length])
                .image();
        Arrays.setAll(pull, i -> pull[i] * compliances[i / width]);
        return new DualPoint(kept.vector(), pull, x.centre(), x.nextCentre(), x.sweeps());
    }

    @Override
    public double largestStep(DualPoint x, DualPoint d, double slack) {
        int width = outputs;
        return Collections.min(engine.run(
                in -> {
                    Line line = new Line(width, in.held().get(0), in.held().get(1), slack, new double[0]);
                    line.over(in.rows(), List.of(), 1, false);
                    return line.largest;
                },
                List.of(),
                List.of(x.duals(), d.duals())));
    }

    /** What is on the driver comes first, and each partition's variables follow at a multiple of 2^32. */
    @Override
    public List<VectorStore.Part> store(DualPoint x, VectorStore shelf) {
        List<VectorStore.Part> parts = shelf.put(
                0,
                Stream.of(x.pull(), x.centre(), x.nextCentre(), new double[] {x.sweeps()})
                        .flatMapToDouble(Arrays::stream)
                        .toArray());
        engine.run(in -> shelf.put((in.partition() + 1L) << 32, in.held().get(0)), List.of(), List.of(x.duals()))
                .forEach(parts::addAll);
        return parts;
    }

    @Override
    public DualPoint fetch(List<VectorStore.Part> parts, VectorStore shelf) {
        int width = outputs;
        int size = compliances.length * width;
        double[] small = shelf.get(parts, 0, size + 2 * width + 1);
        RowEngine.Held duals = engine.keep(
                in -> shelf.get(parts, (in.partition() + 1L) << 32, in.rows().rows() * width), List.of());
        return new DualPoint(
                duals,
                Arrays.copyOf(small, size),
                Arrays.copyOfRange(small, size, size + width),
                Arrays.copyOfRange(small, size + width, size + 2 * width),
                (int) small[size + 2 * width]);
    }

    @Override
    public Scope<DualPoint> scope() {
        Scope<RowEngine.Held> held = engine.scope();
        return live -> held.keepOnly(live.stream().map(DualPoint::duals).toList());
    }

    /** How far the mean entropy rises from x to x + t d, for each step t. */
    double[] entropyChanges(DualPoint x, DualPoint d, double[] steps) {
        int width = outputs;
        double weight = totalWeight;
        List<Tally> tallies = engine.run(
                in -> new Line(width, in.held().get(0), in.held().get(1), 0, steps)
                        .over(in.rows(), List.of(), weight, false),
                List.of(),
                List.of(x.duals(), d.duals()));
        return Tally.total(tallies, outputs, new double[0]).sums();
    }

    private static final class Projection extends RowWork {
        private final double[] duals;

        Projection(int outputs, double[] duals) {
            super(outputs, 0);
            this.duals = duals;
        }

        @Override
        void row(int index, int at, int label, double weight) {
            softmax.load(duals, index * outputs, label);
            double sum = 0;
            for (double p : softmax.p) {
                sum += Math.max(0, p);
            }
            for (int c = 0; c < softmax.p.length; c++) {
                softmax.p[c] = Math.max(0, softmax.p[c]) / sum;
            }
            softmax.residual(label, 1, duals, index * outputs);
            softmax.residual(label, weight, residuals, at);
        }
    }

    private static final class Line extends RowWork {
        double largest = Double.POSITIVE_INFINITY;
        private final double[] from;
        private final double[] direction;
        private final double slack;
        private final double[] steps;

        Line(int outputs, double[] from, double[] direction, double slack, double[] steps) {
            super(outputs, steps.length);
            this.from = from;
            this.direction = direction;
            this.slack = slack;
            this.steps = steps;
        }

        @Override
        void row(int index, int at, int label, double weight) {
            softmax.load(from, index * outputs, label);
            for (int c = 0; c < softmax.p.length; c++) {
                double p = Math.max(0, softmax.p[c]);
                double rise = c < softmax.first ? direction[index] : -direction[index * outputs + c - softmax.first];
                largest = rise < 0 ? Math.min(largest, (p + slack) / -rise) : largest;
                for (int i = 0; i < steps.length; i++) {
                    double step = steps[i] * rise;
                    sums[i] -= weight
                            * (Math.abs(step) < p
                                    ? p * Math.log1p(step / p) + step * Math.log(p + step)
                                    : timesLog(p + step) - timesLog(p));
                }
            }
        }

        private static double timesLog(double p) {
            return p > 0 ? p * Math.log(p) : 0;
        }
    }
}
