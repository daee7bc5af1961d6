"""Generated masks that are hard on a boundary method, at any size."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Mask = NDArray[np.bool_]


def grid(side: int) -> tuple[NDArray[np.float32], NDArray[np.float32]]:
    x = np.arange(side, dtype=np.float32) - side // 2
    return x[None, :], x[:, None]


def noise(side: int) -> Mask:
    return np.random.default_rng(1).random((side, side)) < 0.4


def checkerboard(side: int) -> Mask:
    x, y = grid(side)
    return np.asarray((x + y) % 2 == 0)


def spiral(side: int) -> Mask:
    x, y = grid(side)
    radius = np.hypot(x, y)
    return np.logical_and((radius / 6 + np.arctan2(y, x) / (2 * np.pi)) % 1 < 0.5, radius < side / 2)


def nested_rings(side: int) -> Mask:
    """Square rings one pixel wide and one apart: side / 4 of them."""
    x, y = grid(side)
    return np.asarray(np.maximum(abs(x), abs(y)) % 2 == 1)


def foam(side: int) -> Mask:
    """A gyroid: a cube full of smooth tunnels, 32 voxels apart."""
    x, y, z = np.ix_(*[np.arange(side, dtype=np.float32) * (2 * np.pi / 32)] * 3)
    return np.asarray(np.sin(x) * np.cos(y) + np.sin(y) * np.cos(z) + np.sin(z) * np.cos(x) > 0.5)


def labelled_foams(side: int, across: int) -> NDArray[np.uint8]:
    """A cube of foams, each with a label of its own."""
    labels = np.arange(1, across**3 + 1, dtype=np.uint8).reshape(across, across, across)
    return np.kron(labels, foam(side)).astype(np.uint8)


# The larger side of each; the smaller mask has a tenth of the pixels.
SIDES: dict[Callable[[int], Mask], int] = {noise: 3162, checkerboard: 3162, spiral: 3162, nested_rings: 8000}


def save(mask: Mask, path: Path) -> Path:
    """Writes a PBM, with a frame of background so that the polarity is plain."""
    framed = np.pad(mask, 1)
    path.write_bytes(b"P4 %d %d\n" % framed.shape[::-1] + np.packbits(~framed, axis=1).tobytes())
    return path
