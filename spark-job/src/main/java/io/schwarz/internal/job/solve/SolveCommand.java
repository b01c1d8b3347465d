package io.schwarz.internal.job.solve;

import io.schwarz.internal.job.command.SolvingCommand;
import io.schwarz.internal.job.command.Specs;
import io.schwarz.internal.job.run.Job;

/** {@code schwarz solve}. */
public final class SolveCommand implements SolvingCommand {

    @Override
    public Specs specs() {
        return new Specs(
                        "solve",
                        "Solve a nonlinear PDE or an obstacle problem with linear elements.",
                        "solve s-laplace --grid 256 --exponent 3",
                        "solve poisson --grid 128 --source 0 --lower '1-16*((x-0.5)^2+(y-0.5)^2)'",
                        "solve quasilinear --grid 64 --density 'sqrt(1+ux^2+uy^2)' --source 3",
                        "solve poisson --mesh datasets/samples/gear.msh --boundary shaft:1 --boundary teeth:0")
                .explain(
                        "It finds the u that minimises the integral of a/s |grad u|^s + V(u) - f u. For poisson, that solves -div(a grad u) = f. An EXPR is a formula in x y z pi and the mesh's fields, with"
                                + " + - * / ^, comparisons that give 0 or 1, and sin cos tan exp log sqrt abs min max.")
                .argument("PROBLEM", "poisson (s = 2), s-laplace, ginzburg-landau (s = 2, V = u^4/4), or quasilinear.")
                .option("grid", "N|NxM|NxMxK", "Cells along each axis of the unit square or cube.")
                .option("mesh", "FILE", "A Gmsh mesh in format 2.2 or 4.1, text or binary.")
                .option("exponent", "S", "The exponent s of s-laplace, above 1. Default: 4.")
                .option(
                        "density",
                        "EXPR",
                        "For quasilinear, in place of |grad u|^s / s: a formula in x y z u ux uy uz, jointly convex in u and grad u.")
                .option("potential", "EXPR", "The potential V of quasilinear: a convex formula in x y z u. Default: 0.")
                .repeated(
                        "source",
                        "[GROUP:]EXPR",
                        "The source f. If it is given only for groups of cells, it is 0 elsewhere. May be repeated. Default: 1.")
                .repeated(
                        "coefficient",
                        "[GROUP:]EXPR",
                        "The coefficient a, such as a conductivity, everywhere or on a group of cells. May be repeated. Default: 1.")
                .repeated(
                        "boundary",
                        "[GROUP:]EXPR",
                        "Fixes u on the whole boundary, or only on the named groups. A grid has left, right, bottom, top, front and back. May be repeated. Default: 0 on the whole boundary.")
                .repeated(
                        "flux",
                        "[GROUP:]EXPR",
                        "A Neumann condition: what flows in through a boundary. With this or --transfer, u is fixed only where --boundary says so.")
                .repeated(
                        "transfer",
                        "[GROUP:]EXPR",
                        "A Robin condition: the h for which h (u - ambient) flows out through a boundary.")
                .repeated("ambient", "[GROUP:]EXPR", "The value outside such a boundary. Default: 0.")
                .option("lower", "EXPR", "An obstacle below u.")
                .option("upper", "EXPR", "An obstacle above u.");
    }

    @Override
    public String tolerance() {
        return "1e-10";
    }

    @Override
    public Job.Reader reader() {
        return PdeWorkload::new;
    }
}
