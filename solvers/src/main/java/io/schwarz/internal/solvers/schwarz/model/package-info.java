/**
 * What passes between a model and the driver loop: the options, the choices that follow from them, and the result. Read
 * {@code Model} first. {@code SubdomainModel} is the model of any smooth problem.
 */
@NullMarked
package io.schwarz.internal.solvers.schwarz.model;

import org.jspecify.annotations.NullMarked;
