package io.schwarz.internal.job.qp;

import io.schwarz.internal.job.command.SolvingCommand;
import io.schwarz.internal.job.command.Specs;
import io.schwarz.internal.job.run.Job;

/** {@code schwarz qp}. */
public final class QpCommand implements SolvingCommand {
    @Override
    public Specs specs() {
        return new Specs(
                        "qp",
                        "Solve a sparse linear system, quadratic program or least-squares problem.",
                        "qp datasets/samples/plate.mtx --upper 20",
                        "qp datasets/samples/plate.mtx --equal datasets/samples/plate-rows.mtx datasets/samples/plate-targets.mtx")
                .explain("It minimises x'Ax / 2 - b'x + L |x|_1. All files are in the Matrix Market format.")
                .argument(
                        "MATRIX",
                        "A, which must be symmetric and positive semidefinite unless --least-squares is given.")
                .option("rhs", "FILE", "b (ones).")
                .option("lower", "NUMBER|FILE", "Bounds below x.")
                .option("upper", "NUMBER|FILE", "Bounds above x.")
                .option("l1", "L", "The weight of the L1 term (0).")
                .pair("at-least", "C.mtx D.mtx", "The constraints Cx >= d. May be repeated.")
                .pair("equal", "C.mtx D.mtx", "The constraints Cx = d. May be repeated.")
                .flag("least-squares", "Take |Ax - b|^2 / 2 as the smooth part, for any A.");
    }

    @Override
    public String tolerance() {
        return "1e-10";
    }

    @Override
    public Job.Reader reader() {
        return QpWorkload::new;
    }
}
