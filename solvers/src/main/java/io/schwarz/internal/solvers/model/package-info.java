/** What passes between a model and the driver loop: the options, the choices that follow from them, and the result. */
@NullMarked
package io.schwarz.internal.solvers.model;

import org.jspecify.annotations.NullMarked;
