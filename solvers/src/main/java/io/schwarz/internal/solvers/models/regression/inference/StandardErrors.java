package io.schwarz.internal.solvers.models.regression.inference;

import io.schwarz.internal.datasets.io.OptionValues;

/** How the covariance of the estimates is found. B is the inverse of Fisher's information, N counts the rows and K the rank. */
public enum StandardErrors {
    /** B times the dispersion. */
    CLASSICAL,
    /** B M B N / (N - K), where M sums the outer products of the rows' scores. */
    ROBUST,
    /** B M B (N - 1) / (N - K) G / (G - 1), where M sums those of the scores of G clusters, which the rows' first tag names. */
    CLUSTERED,
    /** The same for two tags, with M = M_A + M_B - M_AB and the smaller G. */
    TWO_WAY;

    /** How many of a row's tags name its clusters. */
    public int tags() {
        return this == TWO_WAY ? 2 : this == CLUSTERED ? 1 : 0;
    }

    @Override
    public String toString() {
        return OptionValues.spelling(name());
    }
}
