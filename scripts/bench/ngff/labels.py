"""Times a whole run on a sparse label volume beside zarr-python's read of it. See run.sh."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np
import zarr
from numpy.typing import NDArray

SHAPE = (256, 2048, 2048)
CELLS = 300
ROUNDS = 3
LAYOUTS: dict[str, tuple[int, dict[str, Any]]] = {
    "0.4, Blosc": (2, {"chunks": (64, 256, 256), "compressors": {"id": "blosc", "cname": "lz4", "shuffle": 1}}),
    "0.5, zstd in shards": (3, {"chunks": (32, 128, 128), "shards": (128, 1024, 1024)}),
}
CREDENTIALS = {
    "AWS_ACCESS_KEY_ID": "bench",
    "AWS_SECRET_ACCESS_KEY": "bench",
    "AWS_SESSION_TOKEN": "",
    "AWS_CONFIG_FILE": os.devnull,
    "AWS_SHARED_CREDENTIALS_FILE": os.devnull,
    "AWS_EC2_METADATA_DISABLED": "true",
    "AWS_REQUEST_CHECKSUM_CALCULATION": "when_required",
}


def cells() -> NDArray[np.uint32]:
    """Balls of radius 6 to 14, strewn evenly, so that most chunks hold something."""
    random, labels = np.random.default_rng(1), np.zeros(SHAPE, np.uint32)
    squared = ((np.indices((29, 29, 29)) - 14) ** 2).sum(axis=0)
    for label in range(1, CELLS + 1):
        z, y, x = (random.integers(side - 29) for side in SHAPE)
        labels[z : z + 29, y : y + 29, x : x + 29][squared <= random.uniform(6, 14) ** 2] = label
    return labels


def upload(url: str, endpoint: str, version: int, layout: dict[str, Any]) -> None:
    axes = [{"name": name, "type": "space"} for name in "zyx"]
    ome: dict[str, Any] = {"multiscales": [{"axes": axes, "datasets": [{"path": "0"}]}], "image-label": {}}
    attributes = ome if version == 2 else {"ome": ome}
    options = {"endpoint_url": endpoint}
    group = zarr.create_group(url, zarr_format=version, attributes=attributes, storage_options=options)
    group.create_array("0", shape=SHAPE, dtype=np.uint32, fill_value=0, **layout)[:] = cells()


def read(url: str, endpoint: str) -> float:
    """Python's start and its imports are not counted."""
    start = time.perf_counter()
    zarr.open_array(f"{url}/0", mode="r", storage_options={"endpoint_url": endpoint})[:]
    return time.perf_counter() - start


def run(tools: Path, url: str, endpoint: str) -> tuple[float, float]:
    source = f"{url}?region=us-east-1&use_path_style=true&endpoint={endpoint}"
    with tempfile.TemporaryDirectory() as out:
        command: list[str | Path] = [tools / "xrph", "run", source, "--objects", "labels", "--out", f"{out}/out"]
        measured = json.loads(subprocess.check_output([tools / "probe", "watch", *command]))
    return measured["seconds"], measured["megabytes"]


def main() -> None:
    tools = Path(sys.argv[1]).resolve()
    os.environ.update(CREDENTIALS)
    with subprocess.Popen(tools / "s3", stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as emulator:
        assert emulator.stdout
        endpoint = emulator.stdout.readline().strip()
        for name, (version, layout) in LAYOUTS.items():
            url = f"s3://bench/v{version}.ome.zarr"
            upload(url, endpoint, version, layout)
            rounds = [(*run(tools, url, endpoint), read(url, endpoint)) for _ in range(ROUNDS)]
            ours, megabytes, peer = (median(column) for column in zip(*rounds, strict=True))
            for measure, figures, result, bound, unit in (
                ("`xrph run` over zarr-python's read", f"{ours:.3g} s; {peer:.3g} s", ours / peer, 1, "x"),
                ("memory", "", megabytes, 1000, " MB"),
            ):
                verdict = f"at most {bound:,}{unit} | {'met' if result <= bound else 'MISSED'}"
                print(f"| {measure}, OME-Zarr {name} | {figures} | **{result:.3g}{unit}** | {verdict} |", flush=True)


if __name__ == "__main__":
    main()
