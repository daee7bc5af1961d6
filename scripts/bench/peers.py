"""The peers. Each takes a mask and a centre in array order, and returns its time in seconds."""

import itertools
import time
from collections.abc import Callable
from statistics import median

import cripser
import gudhi
import numpy as np
from gudhi.sklearn.cubical_persistence import CubicalPersistence
from numpy.typing import NDArray

Mask = NDArray[np.bool_]
Floats = NDArray[np.float64]

VIEWS = 32


def timed(work: Callable[[], object]) -> float:
    """The median of five tries, or of as many as fit in half a second."""
    times: list[float] = []
    while len(times) < 5 and sum(times) < 0.5:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return median(times)


def triangulate(mask: Mask) -> list[NDArray[np.int64]]:
    """Freudenthal's triangulation on the foreground's centres, as batches of simplices.

    It is the smallest complex that can stand for the shape, and so favours the peer: it has no
    boundary vertices and no feet of perpendiculars.
    """
    number = np.pad(np.where(mask, np.cumsum(mask).reshape(mask.shape) - 1, -1), (0, 1), constant_values=-1)
    cells = np.argwhere(mask)
    corners = list(itertools.product((0, 1), repeat=mask.ndim))
    at = {corner: number[tuple((cells + corner).T)] for corner in corners}
    batches = []
    for length in range(1, mask.ndim + 1):
        for chain in itertools.combinations(corners[1:], length):
            if all(np.less_equal(a, b).all() for a, b in itertools.pairwise(chain)):
                batch = np.stack([at[corner] for corner in (corners[0], *chain)])
                batches.append(batch[:, (batch >= 0).all(axis=0)])
    return batches


def gudhi_extended(mask: Mask, centre: Floats) -> float:
    return extended_persistence(mask, np.linalg.norm(np.argwhere(mask) - centre, axis=1))


def gudhi_height(mask: Mask, centre: Floats, angle: float) -> float:
    return extended_persistence(mask, (np.argwhere(mask) - centre) @ (np.sin(angle), np.cos(angle)))


def extended_persistence(mask: Mask, values: Floats) -> float:
    """GUDHI's extended persistence. The triangulation's arrays are made before the clock starts."""
    batches = triangulate(mask)

    def work() -> object:
        tree = gudhi.SimplexTree()
        tree.insert_batch(np.arange(len(values))[None], values)
        for batch in batches:
            tree.insert_batch(batch, values[batch].max(axis=0))
        tree.extend_filtration()
        return tree.extended_persistence(homology_coeff_field=2)

    return timed(work)


def radial_image(mask: Mask, centre: Floats) -> Floats:
    """The distance on the foreground and one greater value elsewhere, cropped to the foreground."""
    cells = np.argwhere(mask)
    radii = np.linalg.norm(cells - centre, axis=1)
    image = np.full(np.ptp(cells, axis=0) + 1, radii.max() + 1)
    image[tuple((cells - cells.min(axis=0)).T)] = radii
    return image


def gudhi_cubical(mask: Mask, centre: Floats) -> float:
    """GUDHI's 2D fast path for ordinary persistence."""
    image = radial_image(mask, centre)
    persistence = CubicalPersistence(homology_dimensions=[0, 1], input_type="top_dimensional_cells")
    persistence.fit([image])
    return timed(lambda: persistence.transform([image]))


def cripser_ordinary(mask: Mask, centre: Floats) -> float:
    """Cubical Ripser's ordinary persistence, in every degree."""
    image = radial_image(mask, centre)
    return timed(lambda: cripser.computePH(image, maxdim=mask.ndim - 1))


def euler_transform(outline: list[Floats]) -> float:
    """The Euler characteristic transform of closed polygons, once it is compiled and has its graph."""
    from ect import ECT, EmbeddedComplex  # Numba counts its cores as it loads, so after the pinning

    graph = EmbeddedComplex()
    for c, curve in enumerate(outline):
        graph.add_nodes_from([(f"{c}.{i}", corner) for i, corner in enumerate(curve)])
        graph.add_edges_from([(f"{c}.{i}", f"{c}.{(i + 1) % len(curve)}") for i in range(len(curve))])
    transform = ECT(num_dirs=VIEWS, num_thresh=VIEWS)
    transform.calculate(graph)
    return timed(lambda: transform.calculate(graph))
