/**
 * The problems that Schwarz solves, one in each package. They use the framework and never each other, but for
 * {@code sparse}, which programs and flows share. Read {@code custom.OwnProblem} first: it is the smallest.
 */
package io.schwarz.internal.solvers.models;
