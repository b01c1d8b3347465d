/**
 * Total-variation denoising, min |u - f|^2 / 2 + weight TV(u), through its dual: min |f + div p|^2 / 2 with |p| &lt;=
 * weight. Then u = f + div p, and the duality gap is the sum of weight |grad u| - p . grad u. See Chambolle, "An
 * algorithm for total variation minimization and applications".
 *
 * <p>Read {@link Denoising} first, which cuts the image into tiles, and then {@link TileSpace}. {@link Fista} solves on
 * one tile.
 */
@NullMarked
package io.schwarz.internal.solvers.models.tv;

import org.jspecify.annotations.NullMarked;
