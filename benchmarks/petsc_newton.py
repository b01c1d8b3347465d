"""The peer for `solve`: Newton's method whose linear systems go to PETSc's CG with algebraic multigrid."""

import glob
import sys
import time

import numpy as np

sys.path += glob.glob("/usr/lib/petscdir/*/*-real/lib/python3/dist-packages")


def linear_solve(matrix, rhs, preconditioner, rtol):
    """Returns the solution and the seconds in PETSc's set-up and solve."""
    from petsc4py import PETSc

    operator = PETSc.Mat().createAIJ(matrix.shape, csr=(matrix.indptr, matrix.indices, matrix.data))
    operator.setOption(PETSc.Mat.Option.SPD, True)
    x, b = operator.createVecs()
    b.array[:] = rhs
    ksp = PETSc.KSP().create()
    ksp.setOperators(operator)
    ksp.setType("cg")
    ksp.getPC().setType(preconditioner)
    ksp.setTolerances(rtol=rtol)
    start = time.perf_counter()
    ksp.solve(b, x)
    seconds = time.perf_counter() - start
    solution = x.array.copy()
    ksp.destroy()
    operator.destroy()
    return solution, seconds


def minimise(energy, minimum, accuracy, preconditioner, rtol):
    """Steps from 0 until the energy is within `accuracy` of the known minimum.

    The peer pays for its linear solves alone: assembly, line searches and the stopping test are free.
    Returns the solution, those seconds and the number of steps.
    """
    from scipy.optimize import minimize_scalar

    u = np.zeros(len(energy.points))
    total = 0.0
    for step in range(1, 60):
        gradient, hessian = energy.linearise(u)
        direction = np.zeros_like(u)
        direction[energy.free], seconds = linear_solve(hessian, -gradient, preconditioner, rtol)
        total += seconds
        u += minimize_scalar(energy.along(u, direction), bracket=(0, 1), tol=1e-4).x * direction
        if energy.value(u) - minimum <= accuracy * abs(minimum):
            return u, total, step
    raise RuntimeError("Newton's method did not reach the minimum")
