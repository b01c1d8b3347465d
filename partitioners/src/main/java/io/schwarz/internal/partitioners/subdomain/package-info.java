/** Overlapping subdomains of grids and meshes, their colours, and their places among the tasks. */
@NullMarked
package io.schwarz.internal.partitioners.subdomain;

import org.jspecify.annotations.NullMarked;
