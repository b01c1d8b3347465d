/** The command {@code qp}: quadratic programs in Matrix Market files. Read {@link QpWorkload} first. */
@NullMarked
package io.schwarz.internal.job.qp;

import org.jspecify.annotations.NullMarked;
