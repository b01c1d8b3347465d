/** The placement of subdomains, as Spark sees it. */
@NullMarked
package io.schwarz.internal.partitioners.spark;

import org.jspecify.annotations.NullMarked;
