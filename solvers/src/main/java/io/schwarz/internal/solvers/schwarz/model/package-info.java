/** What passes between a model and the driver loop: the options, the choices that follow from them, and the result. */
@NullMarked
package io.schwarz.internal.solvers.schwarz.model;

import org.jspecify.annotations.NullMarked;
