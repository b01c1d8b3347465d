package io.schwarz.internal.job.qp;

import io.schwarz.internal.job.command.SolvingCommand;
import io.schwarz.internal.job.command.Specs;
import io.schwarz.internal.job.command.TableOptions;
import io.schwarz.internal.job.run.Job;

/** {@code schwarz qp}. */
public final class QpCommand implements SolvingCommand {
    static final double TOLERANCE = 1e-10;

    @Override
    public Specs specs() {
        return TableOptions.declareIds(new Specs(
                        "qp",
                        "Solve a sparse linear system, quadratic program or least-squares problem.",
                        "qp datasets/samples/plate.mtx --upper 20",
                        "qp datasets/samples/plate.mtx --equal datasets/samples/plate-rows.mtx datasets/samples/plate-targets.mtx",
                        "qp datasets/samples/friends.csv --laplacian --known datasets/samples/friends-known.csv")
                .explain(
                        "It minimises x'Ax / 2 - b'x + L |x|_1. The files are in the Matrix Market format, or are tables with any ids: CSV, Parquet or table:NAME.")
                .argument(
                        "MATRIX",
                        "A, which must be symmetric and positive semidefinite unless --least-squares is given. A table has the columns row, column and value.")
                .flag(
                        "laplacian",
                        "MATRIX lists the edges of a graph, as source, target and perhaps weight. A is its Laplacian.")
                .option(
                        "rhs",
                        "FILE",
                        "The right side b. A table has id and value. Several columns are several right sides. Default: all 1, or 0 with --laplacian.")
                .option(
                        "known",
                        "TABLE",
                        "Fixes some unknowns, by id and value. A column of text holds classes, which are propagated.")
                .flag("classes", "The column of --known holds classes, though they are numbers.")
                .option("lower", "NUMBER|FILE", "Lower bounds on x.")
                .option("upper", "NUMBER|FILE", "Upper bounds on x.")
                .option("l1", "L", "The weight of the L1 term. Default: 0.")
                .pair("at-least", "C.mtx D.mtx", "The constraints Cx >= d. May be repeated.")
                .pair("equal", "C.mtx D.mtx", "The constraints Cx = d. May be repeated.")
                .flag("least-squares", "Minimise |Ax - b|^2 / 2 in place of the quadratic, for an A of any shape."));
    }

    @Override
    public String tolerance() {
        return "1e-10";
    }

    @Override
    public Job.Reader reader() {
        return QpWorkload::of;
    }
}
