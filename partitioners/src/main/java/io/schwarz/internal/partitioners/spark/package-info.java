/** The placement of subdomains, as Spark sees it. {@link ColourPartitioner} is its one class. */
@NullMarked
package io.schwarz.internal.partitioners.spark;

import org.jspecify.annotations.NullMarked;
