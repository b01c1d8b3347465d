/**
 * Collections of primitives: growing arrays, lists of lists, a hash table that numbers keys, and disjoint sets. They do
 * not depend on each other; {@link IntList} is the simplest.
 */
@NullMarked
package io.schwarz.internal.datasets.collect;

import org.jspecify.annotations.NullMarked;
