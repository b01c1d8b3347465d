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
                        "It minimises the integral of a/s |grad u|^s + V(u) - f u. An EXPR is a formula in x y z pi and the mesh's fields, with"
                                + " + - * / ^, comparisons that give 0 or 1, and sin cos tan exp log sqrt abs min max.")
                .argument("PROBLEM", "poisson (s = 2), s-laplace, ginzburg-landau (s = 2, V = u^4/4), or quasilinear.")
                .option("grid", "N|NxM|NxMxK", "Cells along each axis of the unit square or cube.")
                .option("mesh", "FILE", "A Gmsh mesh in format 2.2 or 4.1, text or binary.")
                .option("exponent", "S", "s, for s-laplace: any number above 1 (4).")
                .option(
                        "density",
                        "EXPR",
                        "For quasilinear, in place of |grad u|^s / s: a formula in x y z u ux uy uz, jointly convex in u and grad u.")
                .option("potential", "EXPR", "For quasilinear, V: a convex formula in x y z u (0).")
                .repeated(
                        "source",
                        "[GROUP:]EXPR",
                        "f (1), everywhere or on a group of cells; then it is 0 elsewhere. May be repeated.")
                .repeated("coefficient", "[GROUP:]EXPR", "a (1), everywhere or on a group of cells. May be repeated.")
                .repeated(
                        "boundary",
                        "[GROUP:]EXPR",
                        "u on the whole boundary (0), or on the named groups alone. May be repeated."
                                + " A grid has left, right, bottom, top, front and back.")
                .repeated(
                        "flux",
                        "[GROUP:]EXPR",
                        "What flows in through a boundary. With it or --transfer, only --boundary fixes u.")
                .repeated("transfer", "[GROUP:]EXPR", "h, where h (u - ambient) flows out through a boundary.")
                .repeated("ambient", "[GROUP:]EXPR", "The value outside such a boundary (0).")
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
