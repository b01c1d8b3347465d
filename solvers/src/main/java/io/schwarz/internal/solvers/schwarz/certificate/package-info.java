/** What is known of an iterate's error, from a duality gap or by estimates. Read {@code Certificate} first. */
@NullMarked
package io.schwarz.internal.solvers.schwarz.certificate;

import org.jspecify.annotations.NullMarked;
