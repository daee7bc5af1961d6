"""Elliptic Fourier descriptors, the usual way to recognise outlines, as a peer of the signature."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from pyefd import elliptic_fourier_descriptors
from skimage.measure import find_contours
from sklearn.neighbors import NearestNeighbors

HARMONICS = (10, 20, 40)


def descriptors(path: Path) -> NDArray[np.float64]:
    """Those of the longest outline, normalised for size, turn and starting point."""
    grey = np.array(Image.open(path).convert("L"), float)
    mask = grey > (grey.min() + grey.max()) / 2
    if np.concatenate([mask[0], mask[-1], mask[:, 0], mask[:, -1]]).mean() > 0.5:
        mask = ~mask
    outline = max(find_contours(np.pad(mask, 1), 0.5, fully_connected="high"), key=len)
    return np.asarray(elliptic_fourier_descriptors(outline, order=max(HARMONICS), normalize=True))


def nearest(files: list[Path]) -> list[list[tuple[str, str]]]:
    """Each file with its nearest other, for each usual way to use the descriptors.

    Without their signs they also ignore mirroring, and from which end of the long axis they start.
    """
    found = np.array([descriptors(path) for path in files])
    ways = [form[:, :n].reshape(len(files), -1) for form in (found, np.abs(found)) for n in HARMONICS]
    others = (NearestNeighbors(n_neighbors=1).fit(way).kneighbors(return_distance=False)[:, 0] for way in ways)
    return [[(file.name, files[i].name) for file, i in zip(files, other, strict=True)] for other in others]
