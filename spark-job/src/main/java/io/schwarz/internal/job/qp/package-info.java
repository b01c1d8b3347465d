/** The command {@code qp}: quadratic programs in Matrix Market files. */
@NullMarked
package io.schwarz.internal.job.qp;

import org.jspecify.annotations.NullMarked;
