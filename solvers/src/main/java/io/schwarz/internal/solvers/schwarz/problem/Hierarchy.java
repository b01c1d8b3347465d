package io.schwarz.internal.solvers.schwarz.problem;

import io.schwarz.internal.datasets.matrix.SparseRows;
import java.io.Serializable;
import java.util.List;

/**
 * The coarse levels of a nodal decomposition, which the driver corrects. The subdomains hold the finer ones.
 *
 * @param hats for each coarse level, from the finest, its hat functions as combinations of the coarse functions
 * @param levels how many levels there are, those of the subdomains included
 * @param colours how many colours each level needs, so that hat functions of one colour share no cell
 */
public record Hierarchy(List<SparseRows> hats, int levels, int colours) implements Serializable {}
