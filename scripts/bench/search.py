"""Times the exact 5 neighbours of 100,000 signatures, beside scikit-learn's brute force, on two cores.

    search.py DATA XRPH SCRATCH

The signatures are real ones of generated shapes: MPEG-7's silhouettes, each seen about 70 times
turned, stretched and sheared at random, at about 75 pixels across. xrph's time is the whole command,
with reading and writing. scikit-learn's is its search alone, of a matrix in memory. Brute force costs
the same for every query, so it answers a twentieth of them, and its time is multiplied by 20.
"""

import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

for slows_numpy in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"):
    os.environ.pop(slows_numpy, None)
os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])

import numpy as np  # noqa: E402
import pyarrow.parquet as pq  # noqa: E402
from PIL import Image  # noqa: E402
from sklearn.neighbors import NearestNeighbors  # noqa: E402

SHAPES, NEIGHBOURS, SAMPLED, TARGET = 100_000, 5, 20, 3
CELL, ACROSS = 96, 10  # a sheet has ACROSS by ACROSS cells of CELL pixels, with one label in each


def silhouette(path: Path) -> Image.Image:
    """Returns a mask in the middle of a square that leaves it room to turn."""
    image = Image.open(path).convert("1", dither=Image.Dither.NONE)
    image = image.crop(image.getbbox())
    side = int(1.3 * max(image.size))
    square = Image.new("1", (side, side))
    square.paste(image, ((side - image.width) // 2, (side - image.height) // 2))
    return square.resize((2 * CELL, 2 * CELL), Image.Resampling.NEAREST)


def perturbed(shape: Image.Image, rng: np.random.Generator) -> Image.Image:
    """Turns a shape, and stretches and shears it by about a tenth."""
    angle = rng.uniform(0, 2 * np.pi)
    turn = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
    (a, b), (c, d) = (turn @ (np.eye(2) + rng.normal(0, 0.1, (2, 2)))).tolist()
    from_cell = (2 * a, 2 * b, CELL * (1 - a - b), 2 * c, 2 * d, CELL * (1 - c - d))
    return shape.transform((CELL, CELL), Image.Transform.AFFINE, from_cell)


def generate(data: Path, xrph: Path, scratch: Path) -> Path:
    rng, sheets, run = np.random.default_rng(1), scratch / "search-sheets", scratch / "search-run"
    shapes = [silhouette(path) for path in sorted((data / "mpeg7").rglob("*.png"))]
    sheets.mkdir(parents=True, exist_ok=True)
    for number in range(SHAPES // ACROSS**2):
        sheet = Image.new("L", (ACROSS * CELL, ACROSS * CELL))
        for cell in range(ACROSS**2):
            shape = perturbed(shapes[rng.integers(len(shapes))], rng)
            sheet.paste(cell + 1, (cell % ACROSS * CELL, cell // ACROSS * CELL), shape)
        sheet.save(sheets / f"{number:04}.pgm")
    flags = ["--objects", "labels", "--signature", "--tolerance", "1", "--shard-size", "1"]
    subprocess.run([xrph, "run", sheets, "--out", run, *flags], check=True, capture_output=True)
    shutil.rmtree(sheets)
    return run


def column(table: Path, name: str) -> np.ndarray:
    return np.asarray(pq.read_table(sorted(table.glob("*.parquet")), columns=[name])[name])


def measure(xrph: Path, run: Path) -> str:
    start = time.perf_counter()
    subprocess.run([xrph, "compare", run, "--out", run, "--by", "signature"], check=True, capture_output=True)
    ours = time.perf_counter() - start

    signatures = np.stack(list(column(run / "signatures", "signature")))
    peer = NearestNeighbors(n_neighbors=NEIGHBOURS + 1, algorithm="brute").fit(signatures)
    start = time.perf_counter()
    distances, _ = peer.kneighbors(signatures[::SAMPLED])
    theirs = SAMPLED * (time.perf_counter() - start)

    found = column(run / "neighbours", "distance").reshape(-1, NEIGHBOURS)[::SAMPLED]
    np.testing.assert_allclose(found, distances[:, 1:], atol=1e-5)  # the peer's first is the query itself
    return (
        f"exact {NEIGHBOURS} neighbours of {len(signatures):,} signatures, two cores: xrph {ours:.1f} s, "
        f"scikit-learn {theirs:.1f} s, {theirs / ours:.1f}x (target {TARGET}x)"
    )


if __name__ == "__main__":
    data, xrph, scratch = (Path(arg).resolve() for arg in sys.argv[1:])
    print(measure(xrph, generate(data, xrph, scratch)))
