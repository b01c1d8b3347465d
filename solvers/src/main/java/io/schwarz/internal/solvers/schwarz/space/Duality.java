package io.schwarz.internal.solvers.schwarz.space;

/** A problem with a duality gap. Its objective need not be the energy that the method lowers. */
public interface Duality<V> {
    /**
     * The objective at an iterate, and a dual value.
     *
     * @param proven whether the dual value is a bound on the minimum, or only near one
     */
    record Gap(double objective, double dual, boolean proven) {}

    Gap gap(V u);

    /** A proven bound on the minimum. It may cost a pass. */
    double lowerBound(V u);
}
