"""The mass-consistent wind: the least change to a first guess that leaves no divergence.

With u = u0 + G p, the potential p solves G'W(u0 + G p) = 0. G is the gradient on a grid that
follows the terrain, with each component on the edges that run its way, and W holds the edges'
volumes. The ground is closed; the sides and top are open.
"""

from typing import Any, NamedTuple

import numpy as np
from scipy import fft, linalg, sparse
from scipy.sparse.linalg import LinearOperator, cg

from dswind.records.arrays import Floats
from dswind.records.errors import DswindError
from dswind.records.history import STANDARD_HEIGHT_M

_TOLERANCE = 2e-5
_MOST_ITERATIONS = 2000


class SurfaceWind(NamedTuple):
    """At 10 m. The components point to where the wind comes from, as directions do."""

    east: Floats
    north: Floats
    divergence_left: float  # as a share of the first guess's


def level_heights(elevation: Floats, spacing: float, layers: int) -> Floats:
    """Heights above the ground: 0, 10 m, then ever wider apart up to a flat top."""
    relief = elevation - elevation.min()
    top = max(4 * float(relief.max()), spacing * max(elevation.shape) / 4, 1000.0)
    flat = np.concatenate([[0], np.geomspace(STANDARD_HEIGHT_M, top, layers - 1)])[:, None, None]
    squeeze = np.maximum(flat - STANDARD_HEIGHT_M, 0) / (top - STANDARD_HEIGHT_M)
    return np.asarray(flat - relief * squeeze)


def _pairs(count: int, first: float, second: float) -> Any:
    return sparse.diags([float(first), float(second)], [0, 1], (count - 1, count))


def _middle(values: Floats, axis: int) -> Floats:
    return np.asarray((np.delete(values, 0, axis) + np.delete(values, -1, axis)) / 2)


class Flow:
    """Assembled once for a terrain, then solved for any number of first guesses."""

    def __init__(
        self, elevation: Floats, spacing: float, layers: int, vertical: float = 1.0
    ) -> None:
        """`vertical` weights vertical against horizontal change; under 1, air goes round hills."""
        self.above_ground = level_heights(elevation, spacing, layers)
        shape = self.above_ground.shape
        height = (self.above_ground + elevation).ravel()

        def along(axis: int, matrix: Any) -> Any:
            z, y, x = (matrix if n == axis else sparse.identity(shape[n]) for n in range(3))
            return sparse.kron(z, sparse.kron(y, x), format="csr")

        upward = _pairs(layers, -1, 1)
        across_node = along(0, abs(upward).T @ upward)  # from the level below to the one above
        gradients, volumes = [], []
        for axis in (2, 1):
            difference = along(axis, _pairs(shape[axis], -1 / spacing, 1 / spacing))
            rise = along(axis, _pairs(shape[axis], 0.5, 0.5)) @ across_node
            gradients.append(
                difference - sparse.diags(difference @ height / (rise @ height)) @ rise
            )
            volumes.append(rise @ height / 2)
        thickness = along(0, upward) @ height
        gradients.append(sparse.diags(1 / thickness) @ along(0, upward))
        free = np.zeros(shape, bool)
        free[:-1, 1:-1, 1:-1] = True
        gradient = sparse.vstack(gradients, format="csr")[:, np.flatnonzero(free)]
        self._edges = [len(volume) for volume in volumes]
        self._outflow = (gradient.T @ sparse.diags(np.concatenate([*volumes, thickness]))).tocsr()
        weights = np.repeat([1.0, vertical], [sum(self._edges), len(thickness)])
        self._correction = sparse.diags(weights) @ gradient
        self._prepare_flat(spacing, vertical)

    def _prepare_flat(self, spacing: float, vertical: float) -> None:
        """Flat ground is solved exactly by sine transforms; that preconditions the real terrain."""
        layers, rows, columns = self.above_ground.shape
        thickness = np.diff(self.above_ground.mean(axis=(1, 2)))
        upward = _pairs(layers, -1, 1).toarray()[:, :-1]
        stiffness = upward.T @ (upward * (vertical / thickness)[:, None])
        rates, self._modes = linalg.eigh(stiffness, np.diag(np.abs(upward).T @ thickness / 2))
        y, x = (
            (2 * np.sin(np.pi * np.arange(1, n - 1) / (2 * n - 2)) / spacing) ** 2
            for n in (rows, columns)
        )
        self._spectrum = rates[:, None, None] + y[:, None] + x

    def _solve_flat(self, source: Floats) -> Floats:
        modal = (self._modes.T @ source.reshape(len(self._modes), -1)).reshape(self._spectrum.shape)
        modal = fft.idstn(fft.dstn(modal, 1, axes=(1, 2)) / self._spectrum, 1, axes=(1, 2))
        return np.asarray((self._modes @ modal.reshape(len(self._modes), -1)).ravel())

    def solve(self, east: Floats, north: Floats) -> SurfaceWind:
        """From a horizontal first guess at every node of `above_ground`."""
        upward = np.zeros(self._outflow.shape[1] - sum(self._edges))
        guess = np.concatenate([_middle(east, 2).ravel(), _middle(north, 1).ravel(), upward])
        source = self._outflow @ guess
        if np.linalg.norm(source) <= 1e-10 * np.abs(guess).max() * np.sqrt(len(source)):
            return SurfaceWind(east[1], north[1], 0.0)
        size = (len(source), len(source))
        system: Any = LinearOperator(
            size, lambda p: self._outflow @ (self._correction @ p), dtype=float
        )
        flat: Any = LinearOperator(size, self._solve_flat, dtype=float)
        potential, failed = cg(system, -source, rtol=_TOLERANCE, maxiter=_MOST_ITERATIONS, M=flat)
        if failed:
            raise DswindError(
                "The wind field does not converge on ground this steep. Use a coarser --spacing."
            )
        change = self._correction @ potential
        left = float(np.linalg.norm(self._outflow @ (guess + change)) / np.linalg.norm(source))
        layers, rows, columns = east.shape
        on_x, on_y, _ = np.split(change, np.cumsum(self._edges))
        on_x = np.pad(on_x.reshape(layers, rows, columns - 1)[1], ((0, 0), (1, 1)), "edge")
        on_y = np.pad(on_y.reshape(layers, rows - 1, columns)[1], ((1, 1), (0, 0)), "edge")
        return SurfaceWind(east[1] + _middle(on_x, 1), north[1] + _middle(on_y, 0), left)
