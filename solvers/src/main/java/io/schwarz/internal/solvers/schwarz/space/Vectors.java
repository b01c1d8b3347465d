package io.schwarz.internal.solvers.schwarz.space;

/** Vector algebra and constraints. No argument is changed. */
public interface Vectors<V> extends Iterates<V> {
    /** The first iterate, which is feasible. */
    V start();

    /** a x + b y. */
    V combine(double a, V x, double b, V y);

    double dot(V x, V y);

    boolean isBounded();

    /** A nearest feasible point. */
    V project(V x);

    /** The largest t for which x + t d breaks no bound by more than {@code slack}. */
    double largestStep(V x, V d, double slack);

    /** The direction from x to the projection of x + d. */
    default V clip(V x, V d) {
        return isBounded() ? minus(advance(x, 1, d), x) : d;
    }

    /** x + a y. */
    default V addScaled(V x, double a, V y) {
        return combine(1, x, a, y);
    }

    default V minus(V x, V y) {
        return combine(1, x, -1, y);
    }

    /** The projection of x + t d. */
    default V advance(V x, double t, V d) {
        return project(addScaled(x, t, d));
    }
}
