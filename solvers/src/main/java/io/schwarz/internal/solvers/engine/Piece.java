package io.schwarz.internal.solvers.engine;

import io.schwarz.internal.solvers.problem.LocalProblem;

/** A subdomain as tasks see it: its number, its local problem, and the coarse functions on its share. */
public record Piece(int number, LocalProblem problem, Restriction restriction) {}
