/** Tables as people save them, CSV and LIBSVM, and how their columns become features and classes. */
@NullMarked
package io.schwarz.internal.datasets.table;

import org.jspecify.annotations.NullMarked;
