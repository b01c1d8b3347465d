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
 * A formula that the user typed, whose variables are the position, u, and then grad u. Its arguments are those of u and
 * grad u that it is differentiated by: u for a potential, and for a density grad u, after u if it reads that. It
 * refuses a formula that is not jointly convex in the arguments. An instance is not thread-safe.
 */
final class Integrand {

    /** An argument beyond this many times its typical size is diverging. */
    private static final double RUNAWAY = 1e12;

    final Tape value;
    final Tape derivatives;

    /** The variable u, which comes after x, y, z and the fields. */
    final int height;

    /** The variable that is the first component of grad u. */
    final int slope;

    /** The number of components of grad u, which is 0 for a potential. */
    final int components;

    /** The variable that is the first argument. */
    private final int first;

    /** The number of arguments. */
    private final int width;

    private final Formula formula;
    private final double[][] pivots;

    Integrand(Formula formula, Domain domain, int components) {
        this.formula = formula;
        this.components = components;
        this.value = Tape.of(formula);
        this.height = domain.point().length;
        this.slope = height + 1;
        this.first = components == 0 || value.reads(height) ? height : slope;
        this.width = slope + components - first;
        this.derivatives = Tape.derivatives(formula, first, width);
        this.pivots = new double[width][width];
    }

    boolean readsPosition() {
        return IntStream.range(0, height).anyMatch(value::reads);
    }

    boolean readsU() {
        return first == height;
    }

    /** Whether it may have curvature in u. If it has none, it does not resist a constant that is added to u. */
    boolean isNonlinearInU() {
        return readsU() && !derivatives.isZero(secondIndex(height, height));
    }

    /** Whether it may have a mixed derivative by u and grad u. */
    boolean isMixed() {
        return readsU()
                && IntStream.range(0, components).anyMatch(k -> !derivatives.isZero(secondIndex(slope + k, height)));
    }

    /** Copies a batch of positions, which are stored axis by axis. */
    static void place(Tape tape, double[][] positions, int from, int count) {
        for (int axis = 0; axis < positions.length; axis++) {
            System.arraycopy(positions[axis], from, tape.input(axis), 0, count);
        }
    }

    /** The derivative by a variable on the last batch. */
    double[] derivative(int variable) {
        return derivatives.output(variable - first);
    }

    /** The second derivative by two variables on the last batch. The later variable is named first. */
    double[] second(int later, int earlier) {
        return derivatives.output(secondIndex(later, earlier));
    }

    private int secondIndex(int later, int earlier) {
        return width + (later - first) * (later - first + 1) / 2 + earlier - first;
    }

    /**
     * Checks that the Hessian at a point of the last batch has no negative pivot. Its diagonal gets a slack for
     * rounding, which u and grad u have separately because their units differ.
     */
    void requireConvex(int point) {
        double heightSlack = slack(first, slope, point);
        double slopeSlack = slack(slope, slope + components, point);
        for (int i = 0; i < width; i++) {
            double[] row = pivots[i];
            for (int j = 0; j <= i; j++) {
                row[j] = second(first + i, first + j)[point];
                for (int k = 0; k < j; k++) {
                    row[j] -= row[k] / pivots[k][k] * pivots[j][k];
                }
            }
            row[i] += first + i == height ? heightSlack : slopeSlack;
            if (row[i] < 0) {
                throw notConvex(derivatives, point);
            }
        }
    }

    /** A positive bound on the rounding in the second derivatives by a range of variables. */
    private double slack(int from, int to, int point) {
        double curvature = 0;
        double flux = 0;
        double size = 0;
        for (int v = from; v < to; v++) {
            curvature += Math.abs(second(v, v)[point]);
            flux += Math.abs(derivative(v)[point]);
            size += Math.abs(derivatives.input(v)[point]);
        }
        return 1e-7 * curvature + 1e-12 * flux / Math.max(size, 1e-3) + 1e-150;
    }

    private InputException notConvex(Tape tape, int point) {
        String arguments = components == 0 ? "u" : readsU() ? "u and grad u together" : "grad u";
        return new InputException(formula + " is not convex in " + arguments + where(tape, point)
                + ". Schwarz minimises convex energies only.");
    }

    private String where(Tape tape, int point) {
        double[] at = IntStream.range(0, slope + 3)
                .mapToDouble(v -> v < slope + components ? tape.input(v)[point] : 0)
                .toArray();
        return " at " + (readsU() ? "u = " + Numbers.brief(at[height]) : "")
                + (readsU() && components > 0 ? ", " : "")
                + (components > 0 ? "grad u = " + Numbers.point(Arrays.copyOfRange(at, slope, slope + 3)) : "")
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

    /** Sets the first point of the derivatives' batch to a position and a value of u, with grad u = 0. */
    private void moveTo(double[] xyz, double u) {
        for (int v = 0; v < slope + components; v++) {
            derivatives.input(v)[0] = v < height ? xyz[v] : v == height ? u : 0;
        }
    }

    /** Adds a multiple of the flux dW/d(grad u) to a sum. A flux that is 0 / 0 at a zero gradient is taken as 0. */
    void addFlux(double[] xyz, double u, double[] gradient, double factor, double[] sum) {
        moveTo(xyz, u);
        for (int k = 0; k < components; k++) {
            derivatives.input(slope + k)[0] = gradient[k];
        }
        derivatives.evaluate(1);
        for (int k = 0; k < components; k++) {
            double flux = derivative(slope + k)[0];
            sum[k] += Double.isNaN(flux) ? 0 : factor * flux;
        }
    }

    /**
     * The secant estimate of the second derivative by a variable, which moves by {@code size} each way from u and grad
     * u = 0. It is 0 if that is not positive and finite.
     */
    double curvature(int variable, double[] xyz, double u, double size) {
        double rise = 0;
        for (int sign = 1; sign >= -1; sign -= 2) {
            moveTo(xyz, u);
            derivatives.input(variable)[0] += sign * size;
            derivatives.evaluate(1);
            rise += sign * derivative(variable)[0];
        }
        double curvature = rise / (2 * size);
        return curvature > 0 && Double.isFinite(curvature) ? curvature : 0;
    }

    /** The value of u around which it is examined at a position. That is 0 except for a density that reads u. */
    double centre(double[] xyz, Constraints constraints) {
        return readsU() && components > 0 ? constraints.typicalAt(xyz) : 0;
    }

    /** The curvature in a variable at a typical size, sampled at nodes all over the domain. */
    DoubleSummaryStatistics curvatures(int variable, Domain domain, Constraints constraints, double typical) {
        double[] xyz = domain.point();
        return new SplittableRandom(0)
                .ints(readsPosition() ? 4096 : 1, 0, domain.nodeCount())
                .mapToDouble(node -> {
                    domain.position(node, xyz);
                    return curvature(variable, xyz, centre(xyz, constraints), typical);
                })
                .summaryStatistics();
    }

    /**
     * Checks convexity before any work is done, at random nodes and at arguments from a thousandth to a thousand times
     * their typical sizes. A density need only be convex where the obstacles let u go.
     */
    void probe(Domain domain, Constraints constraints, double typicalHeight, double typicalSlope) {
        SplittableRandom random = new SplittableRandom(0);
        double[] xyz = domain.point();
        double typical = components == 0 ? typicalHeight : typicalSlope;
        for (int batch = 0; batch < 8; batch++) {
            int decades = batch < 4 ? 1 : 3;
            for (int point = 0; point < Tape.BATCH; point++) {
                domain.position(random.nextInt(domain.nodeCount()), xyz);
                double size = typical * Math.pow(10, random.nextDouble(-3, decades));
                for (int v = 0; v < height; v++) {
                    setProbe(v, point, xyz[v], 0);
                }
                for (int v = components == 0 ? height : slope; v < slope + components; v++) {
                    setProbe(v, point, size * random.nextDouble(-1, 1), size * random.nextDouble(-1, 1));
                }
                if (readsU() && components > 0) {
                    double rise = typicalHeight * Math.pow(10, random.nextDouble(-3, decades));
                    double from = constraints.clamp(xyz, centre(xyz, constraints) + rise * random.nextDouble(-1, 1));
                    setProbe(
                            height, point, from, constraints.clamp(xyz, from + rise * random.nextDouble(-1, 1)) - from);
                }
            }
            derivatives.evaluate(Tape.BATCH);
            double[] changes = value.change(Tape.BATCH);
            for (int point = 0; point < Tape.BATCH; point++) {
                requireConvex(point);
                requireAboveTangent(point, changes[point]);
            }
        }
        for (int node : new int[] {0, domain.nodeCount() / 2}) {
            domain.position(node, xyz);
            if (components > 0) {
                requireSmooth(slope, xyz, centre(xyz, constraints), typicalSlope);
            }
            if (readsU()) {
                requireSmooth(height, xyz, 0, typicalHeight);
            }
        }
    }

    private void setProbe(int variable, int point, double at, double change) {
        value.input(variable)[point] = at;
        value.inputChange(variable)[point] = change;
        derivatives.input(variable)[point] = at;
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
    private void requireSmooth(int variable, double[] xyz, double u, double typical) {
        double usual = curvature(variable, xyz, u, typical);
        if (1e-120 * curvature(variable, xyz, u, 1e-120) > 1e-4 * typical * usual && usual > 0) {
            throw new InputException(formula + " has a kink where " + (variable == height ? "u" : "grad u")
                    + " = 0, but must be differentiable. Round it off, as in sqrt(1e-6 + "
                    + (variable == height ? "u^2)." : "ux^2 + uy^2)."));
        }
    }
}
