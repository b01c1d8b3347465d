package io.schwarz.internal.solvers.models.pde;

/**
 * The density |g|^s / s as a function of q = |g|^2. Its gradient is c g with the diffusivity c = q^(s/2 - 1), and its
 * Hessian is c I + (s - 2) (c / q) g g'. At g = 0 that is zero or unbounded, so the Hessian, but not the gradient, is
 * regularised.
 */
final class PowerLaw {
    private final double s;
    private final double typicalSlope;
    private final double typicalDiffusivity;
    private final int wholePower; // s/2 - 1 where that is a small whole number, and else -1

    PowerLaw(double s, double typicalSlope) {
        this.s = s;
        this.typicalSlope = typicalSlope;
        this.typicalDiffusivity = Math.pow(typicalSlope, s - 2);
        this.wholePower = s % 2 == 0 && s <= 16 ? (int) s / 2 - 1 : -1;
    }

    double diffusivity(double q) {
        if (wholePower == 1) {
            return q;
        }
        if (wholePower < 0) {
            return q > 1e-290 ? Math.pow(q, s / 2 - 1) : 0;
        }
        double power = 1;
        for (int i = 0; i < wholePower; i++) {
            power *= q;
        }
        return power;
    }

    double value(double q) {
        return q * diffusivity(q) / s;
    }

    /** value(q + dq) - value(q), without cancellation. */
    double change(double q, double dq) {
        if (wholePower == 1) {
            return 0.25 * dq * (2 * q + dq);
        }
        if (!(Math.abs(dq) < 0.25 * q)) {
            return value(Math.max(q + dq, 0)) - value(q);
        }
        double r = dq / q;
        double p = s / 2;
        double growth = Math.abs(r) * s < 1e-3
                ? p * r * (1 + (p - 1) / 2 * r * (1 + (p - 2) / 3 * r * (1 + (p - 3) / 4 * r)))
                : Math.expm1(p * Math.log1p(r));
        return value(q) * growth;
    }

    /**
     * What is added to c in the Hessian, on a patch where u spans this range. For s &gt; 2 it keeps flat cells from
     * being singular, and gives a patch that is flat throughout the typical diffusivity.
     */
    double floor(double damping, double range) {
        return s > 2 ? (range == 0 ? 1 : damping) * typicalDiffusivity : 0;
    }

    /** The q below which the Hessian no longer grows, for s &lt; 2, on a patch where u has this range and size. */
    double flat(double range, double size, double diameter) {
        if (s >= 2) {
            return 1e-290;
        }
        double slope = range == 0 && size == 0 ? typicalSlope : (1e-8 * range + 1e-14 * size) / diameter;
        return Math.max(slope * slope, 1e-280);
    }

    /** The factor s - 2. For s &lt; 2 damping takes it to 0, which is Kacanov's iteration: that never overshoots. */
    double bend(double damping) {
        return s < 2 ? (s - 2) * (1 - Math.sqrt(damping)) : s - 2;
    }
}
