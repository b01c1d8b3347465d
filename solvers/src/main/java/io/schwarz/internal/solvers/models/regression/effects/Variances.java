package io.schwarz.internal.solvers.models.regression.effects;

import io.schwarz.internal.solvers.models.regression.inference.Theta;
import io.schwarz.internal.solvers.models.regression.rows.RowEngine;
import io.schwarz.internal.solvers.models.regression.rows.TrainingRows;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Estimates what the coefficients are fitted under: each random factor's ridge, which is the dispersion over its variance, and the negative
 * binomial's theta. They are held as logarithms.
 *
 * <p>A factor's effects u have the effective number e = the sum of 1 - ridge * inverse(H)_jj over its levels, and Schall's update takes
 * u'u / e for its variance. Under least squares its fixed point is the estimate of restricted maximum likelihood (REML).
 */
final class Variances {
    /** Beside the mean curvature of a level, a ridge stays within these. The upper end stands for a variance of 0. */
    private static final double MOST = 1e4;

    private static final double LEAST = 1e-10;

    /** The trace of inverse(H) on a factor takes this over its levels in probes, within limits. So up to 141 levels it is exact. */
    private static final double PROBED = 20_000;

    private static final int FEWEST_PROBES = 8;

    /** A factor whose effective number is below this share of its levels explains nothing that the fixed effects do not. */
    private static final double ABSORBED = 1e-7;

    private final EffectsSpace space;
    private final Design design;
    private final double curvature;

    /** The rows' mean curvature at the start gives the scale of the ridges. */
    Variances(EffectsSpace space, double curvature) {
        this.space = space;
        this.design = space.design;
        this.curvature = curvature;
    }

    /** The logarithm of the largest ridge of a factor. */
    double most(int factor) {
        return Math.log(
                MOST * curvature * design.census().rows() / design.census().levels(design.index(), factor));
    }

    /** The nearest value that one of the variances may have. */
    double clip(int which, double value) {
        return which == design.factors().count()
                ? value
                : Math.max(most(which) + Math.log(LEAST / MOST), Math.min(most(which), value));
    }

    /** What one update makes of those in an iterate whose coefficients fit. */
    double[] updated(Coefficients u) {
        double[] next = Arrays.copyOfRange(u.rest(), design.unknowns(), u.rest().length);
        Factors factors = design.factors();
        if (factors.fixed() < factors.count()) {
            double[] freedoms = freedoms(space.system(u));
            double dispersion = dispersion(space.expansion(u), rank(freedoms));
            for (int f = factors.fixed(); f < factors.count(); f++) {
                double ridge = dispersion * freedoms[f] / space.expansion(u).squares(f);
                next[f] = ridge >= 0 && freedoms[f] > ABSORBED * design.census().levels(design.index(), f)
                        ? clip(f, Math.log(ridge))
                        : most(f);
            }
        }
        if (design.estimatesTheta()) {
            RowEngine rows = PanelRows.withEffects(design, u);
            double[] b = PanelRows.coefficients(design.features(u.rest()));
            next[factors.count()] = Math.log(Theta.estimate(
                    TrainingRows.of(rows, design.family(), design.width() + 1), b, Math.exp(next[factors.count()])));
            rows.release();
        }
        return next;
    }

    /** How many coefficients and effects are free, given the effective numbers of the random factors. */
    double rank(double[] freedoms) {
        return Arrays.stream(space.columns()).filter(j -> !space.leftOut.get(j)).count()
                + design.census().rank(design.index())
                + Arrays.stream(freedoms).sum();
    }

    /** Pearson's estimate, or 1 if the family has none. */
    double dispersion(Expansion at, double rank) {
        return !design.family().hasDispersion()
                ? 1
                : design.census().rows() > rank
                        ? at.pearson() / (design.census().rows() - rank)
                        : Double.NaN;
    }

    /** The effective number of each random factor's effects, and 0 for a fixed factor. */
    double[] freedoms(NewtonSystem system) {
        return IntStream.range(0, design.factors().count())
                .mapToDouble(f -> !design.factors().isRandom(f)
                        ? 0
                        : Math.max(
                                0,
                                design.census().levels(design.index(), f)
                                        - design.ridge(system.expansion.point.rest(), f) * trace(system, f)))
                .toArray();
    }

    /**
     * The trace of inverse(H) on a factor, as the sum of v' inverse(H) v over some probes v. Each level is +1 or -1 in one probe and 0 in the
     * others. So only the pairs of levels that share a probe add an error, and their signs make it cancel.
     */
    private double trace(NewtonSystem system, int factor) {
        long levels = design.census().levels(design.index(), factor);
        int probes = (int) Math.min(
                levels,
                Math.max(
                        FEWEST_PROBES,
                        Math.min(
                                PROBED / levels,
                                Math.max(32, 4e7 / design.census().rows()))));
        int length = design.levels() + space.columns().length;
        if (factor == design.index().largest()) {
            double[] all = groupProbes(system.expansion, probes, length);
            return system.expansion.inversePivots()
                    + system.inverseForm(
                            IntStream.range(0, probes)
                                    .mapToObj(k -> Arrays.copyOfRange(all, k * length, (k + 1) * length))
                                    .toList(),
                            space.leftOut);
        }
        List<double[]> rights =
                Stream.generate(() -> new double[length]).limit(probes).toList();
        int[] places = design.index()
                .places(factor)
                .filter(level -> design.census().counts()[level] > 0)
                .toArray();
        for (int k = 0; k < places.length; k++) {
            rights.get(k % probes)[places[k]] = sign(design.panels().keys[places[k]]);
        }
        return system.inverseForm(rights, space.leftOut);
    }

    private static double sign(long key) {
        return (Factors.mixed(key) & 1L << 29) == 0 ? 1 : -1;
    }

    /** Eliminating the groups turns a probe on them into a right side on the rest. The groups are counted through the partitions. */
    private double[] groupProbes(Expansion expansion, int probes, int length) {
        int levels = design.levels();
        int[] columns = space.columns();
        long[] before = design.census().groupsBefore();
        return design.panels()
                .sum(
                        in -> {
                            Panel panel = in.panel();
                            double[][] arrays = in.kept().get(0).arrays();
                            double[] rights = new double[probes * length];
                            for (int g = 0; g < panel.groups(); g++) {
                                int at = (int) ((before[in.partition()] + g) % probes) * length;
                                double share = sign(panel.keys()[g]) * arrays[Expansion.INVERSE_PIVOTS][g];
                                for (int row = panel.start()[g]; row < panel.start()[g + 1]; row++) {
                                    double value = share * arrays[Expansion.CURVATURES][row];
                                    for (int[] codes : panel.codes()) {
                                        rights[at + codes[row]] += value;
                                    }
                                    for (int a = 0; a < columns.length; a++) {
                                        rights[at + levels + a] += value
                                                * (columns[a] < panel.x().length ? panel.x()[columns[a]][row] : 1);
                                    }
                                }
                            }
                            return rights;
                        },
                        probes * length,
                        List.of(),
                        List.of(expansion.held));
    }
}
