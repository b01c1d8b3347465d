/** Where the work runs. An engine holds vectors and local problems, and knows nothing of what is computed on them. */
@NullMarked
package io.schwarz.internal.solvers.schwarz.engine;

import org.jspecify.annotations.NullMarked;
