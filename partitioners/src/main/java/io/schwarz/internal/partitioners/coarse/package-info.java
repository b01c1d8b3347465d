/** Coarse spaces: a few functions, each spread over several subdomains, that carry corrections across the domain. */
@NullMarked
package io.schwarz.internal.partitioners.coarse;

import org.jspecify.annotations.NullMarked;
