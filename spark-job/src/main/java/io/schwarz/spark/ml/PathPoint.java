package io.schwarz.spark.ml;

import java.io.Serializable;

/**
 * A penalty that cross-validation tried.
 *
 * @param logLoss the mean loss of the rows, each under the fit that did not see it. For a quantity it is half the deviance.
 * @param logLossError its standard error, over the folds
 * @param nonzeros the folds' mean count of coefficients that are not 0, without intercepts
 */
public record PathPoint(double regParam, double logLoss, double logLossError, int nonzeros) implements Serializable {}
