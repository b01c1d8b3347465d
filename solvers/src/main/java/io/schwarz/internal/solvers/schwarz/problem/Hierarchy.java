package io.schwarz.internal.solvers.schwarz.problem;

import io.schwarz.internal.datasets.matrix.SparseRows;
import java.io.Serializable;
import java.util.List;

/**
 * The levels of a nodal decomposition that are coarser than its tiles' own.
 *
 * @param hats for each of them, from the finest, its functions in terms of the coarse space's
 * @param levels how many there are in all
 * @param colours how many each level needs, so that functions of one colour share no cell
 */
public record Hierarchy(List<SparseRows> hats, int levels, int colours) implements Serializable {}
