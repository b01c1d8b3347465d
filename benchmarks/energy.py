"""The s-Laplace energy with a constant source and linear elements, in NumPy. It scores both sides of a benchmark."""

import math

import numpy as np
import scipy.sparse as sparse


class Energy:
    """Sum over cells of volume * |grad u|^s / s, less the integral of source * u; u is 0 on the boundary."""

    def __init__(self, points, cells, exponent, source):
        dimension = cells.shape[1] - 1
        self.points, self.cells, self.s = points, cells, exponent
        edges = (points[cells[:, 1:]] - points[cells[:, :1]])[:, :, :dimension]
        self.volume = np.abs(np.linalg.det(edges)) / math.factorial(dimension)
        inverse = np.linalg.inv(edges)
        self.basis = np.concatenate([-inverse.sum(axis=2, keepdims=True), inverse], axis=2)
        self.load = source * np.bincount(cells.ravel(), np.repeat(self.volume / (dimension + 1), dimension + 1))
        self.free = np.setdiff1d(np.arange(len(points)), boundary_nodes(cells))

    def slopes(self, u):
        return np.einsum("cdk,ck->cd", self.basis, u[self.cells])

    def value(self, u):
        return self.along(u, np.zeros_like(u))(0)

    def along(self, u, direction):
        """The energy of u + t * direction, as a function of t."""
        g, d = self.slopes(u), self.slopes(direction)
        return lambda t: float(
            np.sum(self.volume * np.sum((g + t * d) ** 2, axis=1) ** (self.s / 2)) / self.s
            - np.sum(self.load * (u + t * direction))
        )

    def linearise(self, u):
        """The gradient and Hessian at the free nodes. At u = 0, where the Hessian vanishes, the Laplacian."""
        g = self.slopes(u)
        q = np.sum(g * g, axis=1)
        along = np.einsum("cd,cdk->ck", g, self.basis)
        flux = (self.volume * q ** (self.s / 2 - 1))[:, None] * along
        gradient = np.bincount(self.cells.ravel(), flux.ravel()) - self.load
        q += 1e-8 * q.max() if q.any() else 1
        blocks = np.einsum("cdk,cdl->ckl", self.basis, self.basis)
        blocks += ((self.s - 2) / q)[:, None, None] * along[:, :, None] * along[:, None, :]
        blocks *= (self.volume * q ** (self.s / 2 - 1))[:, None, None]
        corners = self.cells.shape[1]
        rows, columns = np.repeat(self.cells, corners, axis=1), np.tile(self.cells, corners)
        hessian = sparse.csr_matrix((blocks.ravel(), (rows.ravel(), columns.ravel())))
        hessian.eliminate_zeros()
        return gradient[self.free], hessian[self.free][:, self.free]


def boundary_nodes(cells):
    """The nodes of the facets that belong to one cell."""
    facets = np.concatenate([np.delete(np.sort(cells), k, axis=1) for k in range(cells.shape[1])])
    facets = facets[np.lexsort(facets.T)]
    differs = np.concatenate([[True], np.any(facets[1:] != facets[:-1], axis=1), [True]])
    return np.unique(facets[differs[1:] & differs[:-1]])
