package io.schwarz.internal.solvers.models.pde;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.formula.Formula;
import io.schwarz.internal.datasets.formula.Tape;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.mesh.Domain;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A formula that the user typed, in the position and {@code width} arguments, which are the components of grad u, or u
 * itself. It refuses a formula that is not convex in the arguments. An instance is not thread-safe.
 */
final class Integrand {

    /** An argument beyond this many times its typical size is diverging. */
    private static final double RUNAWAY = 1e12;

    final Tape value;
    final Tape derivatives;
    final int width;

    /** The arguments come after x, y, z and the fields. */
    final int first;

    private final Formula formula;
    private final String argument;

    Integrand(Formula formula, Domain domain, int width) {
        this.first = domain.point().length;
        this.formula = formula;
        this.width = width;
        this.argument = width == 1 ? "u" : "grad u";
        this.value = Tape.of(formula);
        this.derivatives = Tape.derivatives(formula, first, width);
    }

    boolean readsPosition() {
        return IntStream.range(0, first).anyMatch(value::reads);
    }

    /** Copies a batch of positions, which are stored axis by axis. */
    static void place(Tape tape, double[][] positions, int from, int count) {
        for (int axis = 0; axis < positions.length; axis++) {
            System.arraycopy(positions[axis], from, tape.input(axis), 0, count);
        }
    }

    private double second(int i, int j, int point) {
        return derivatives.output(width + i * (i + 1) / 2 + j)[point];
    }

    /** Checks the principal minors of the Hessian at a point of the last batch, with a slack for rounding. */
    void requireConvex(int point) {
        double size = 0;
        double flux = 0;
        double slope = 0;
        for (int i = 0; i < width; i++) {
            size += Math.abs(second(i, i, point));
            flux += Math.abs(derivatives.output(i)[point]);
            slope += Math.abs(derivatives.input(first + i)[point]);
        }
        double slack = 1e-7 * size + 1e-12 * flux / Math.max(slope, 1e-3);
        boolean concave = false;
        for (int i = 0; i < width; i++) {
            concave |= second(i, i, point) < -slack;
            for (int j = 0; j < i; j++) {
                concave |= second(i, j, point) * second(i, j, point)
                        > (second(i, i, point) + slack) * (second(j, j, point) + slack);
            }
        }
        if (concave) {
            throw notConvex(derivatives, point);
        }
    }

    private InputException notConvex(Tape tape, int point) {
        return new InputException(formula + " is not convex in " + argument + where(tape, point)
                + ". Schwarz minimises convex energies only.");
    }

    private String where(Tape tape, int point) {
        double[] at = IntStream.range(0, first + 3)
                .mapToDouble(v -> v < first + width ? tape.input(v)[point] : 0)
                .toArray();
        return " at " + argument + " = "
                + (width == 1 ? Numbers.brief(at[first]) : Numbers.point(Arrays.copyOfRange(at, first, first + 3)))
                + (readsPosition() ? " and the point " + Numbers.point(at) : "");
    }

    /** The value at a point of the last batch, which an iterate has reached. */
    double finiteValue(int point) {
        double found = value.output(0)[point];
        if (!Double.isFinite(found)) {
            throw new InputException(
                    formula + " is " + found + where(value, point)
                            + ", where u starts or has been led. It must be a number there, or option `lower` and option `upper` must keep u away.");
        }
        return found;
    }

    static void requireBounded(double size, double typical) {
        if (!(size < RUNAWAY * Math.max(1, typical))) {
            throw new InputException(
                    "The energy has no minimum: it keeps falling as u grows without bound. Make the source smaller, or the density or the potential grow faster.");
        }
    }

    /** The derivative by the first argument, where that equals {@code size} and the others are 0. */
    double flux(double[] xyz, double size) {
        for (int v = 0; v < first + width; v++) {
            derivatives.input(v)[0] = v < first ? xyz[v] : v == first ? size : 0;
        }
        derivatives.evaluate(1);
        return derivatives.output(0)[0];
    }

    /** Overwrites a gradient with the flux there. A flux that is 0 / 0 at a zero gradient is taken as 0. */
    void toFlux(double[] point, double[] slope) {
        for (int v = 0; v < first + width; v++) {
            derivatives.input(v)[0] = v < first ? point[v] : slope[v - first];
        }
        derivatives.evaluate(1);
        Arrays.setAll(
                slope,
                k -> k < width && !Double.isNaN(derivatives.output(k)[0])
                        ? derivatives.output(k)[0]
                        : 0);
    }

    /** The secant estimate of the second derivative between -size and size, or 0 if that is not positive and finite. */
    double curvature(double[] xyz, double size) {
        double curvature = (flux(xyz, size) - flux(xyz, -size)) / (2 * size);
        return curvature > 0 && Double.isFinite(curvature) ? curvature : 0;
    }

    /** The greatest curvature at a typical size over the least, sampled at nodes all over the domain. */
    double contrast(Domain domain, double typical) {
        double[] xyz = domain.point();
        DoubleSummaryStatistics range = new SplittableRandom(0)
                .ints(readsPosition() ? 4096 : 1, 0, domain.nodeCount())
                .mapToDouble(node -> {
                    domain.position(node, xyz);
                    return curvature(xyz, typical);
                })
                .summaryStatistics();
        return range.getMax() / range.getMin();
    }

    /**
     * Checks convexity before any work is done, at random nodes and at arguments from a thousandth to a thousand times
     * the typical size.
     */
    void probe(Domain domain, double typical) {
        SplittableRandom random = new SplittableRandom(0);
        double[] xyz = domain.point();
        for (int batch = 0; batch < 8; batch++) {
            for (int point = 0; point < Tape.BATCH; point++) {
                domain.position(random.nextInt(domain.nodeCount()), xyz);
                double size = typical * Math.pow(10, random.nextDouble(-3, batch < 4 ? 1 : 3));
                for (int v = 0; v < first + width; v++) {
                    value.input(v)[point] = v < first ? xyz[v] : size * random.nextDouble(-1, 1);
                    value.inputChange(v)[point] = v < first ? 0 : size * random.nextDouble(-1, 1);
                    derivatives.input(v)[point] = value.input(v)[point];
                }
            }
            derivatives.evaluate(Tape.BATCH);
            double[] changes = value.change(Tape.BATCH);
            for (int point = 0; point < Tape.BATCH; point++) {
                requireConvex(point);
                requireAboveTangent(point, changes[point]);
            }
        }
        Arrays.stream(new int[] {0, domain.nodeCount() / 2}).forEach(node -> requireSmooth(domain, node, typical));
    }

    /** A convex function lies above its tangent. This also detects a concave kink, which no Hessian shows. */
    private void requireAboveTangent(int point, double change) {
        double tangent = 0;
        double size = Math.abs(change) + 1e-6 * Math.abs(value.output(0)[point]);
        for (int i = 0; i < width; i++) {
            tangent += derivatives.output(i)[point] * value.inputChange(first + i)[point];
            size += Math.abs(derivatives.output(i)[point] * value.inputChange(first + i)[point]);
        }
        if (Double.isFinite(value.output(0)[point]) && change < tangent - 1e-6 * size) {
            throw notConvex(value, point);
        }
    }

    /** At a kink, every subdomain can be at its own minimum while the whole is not. */
    private void requireSmooth(Domain domain, int node, double typical) {
        double[] xyz = domain.point();
        domain.position(node, xyz);
        if (1e-120 * curvature(xyz, 1e-120) > 1e-4 * typical * curvature(xyz, typical) && curvature(xyz, typical) > 0) {
            throw new InputException(formula + " has a kink where " + argument
                    + " = 0, but must be differentiable. Round it off, as in sqrt(1e-6 + "
                    + (width == 1 ? "u^2)." : "ux^2 + uy^2)."));
        }
    }
}
