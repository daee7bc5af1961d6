"""Times xrph.signatures on arrays beside the command on their files. It needs Pillow.

python python/benchmark.py FOLDER    # of PNG masks, white on black
"""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from PIL import Image

import xrph
from xrph._command import program

ROUNDS = 3


def seconds(work: Callable[[], object]) -> tuple[float, float]:
    """Returns the time on the clock, and the processor time of this process and its children."""
    clock, processor = time.perf_counter(), sum(os.times()[:4])
    work()
    return time.perf_counter() - clock, sum(os.times()[:4]) - processor


def command(folder: str) -> None:
    with TemporaryDirectory() as out:
        subprocess.run([program(), "run", folder, "--signature", "--out", out], check=True, capture_output=True)


arrays = [np.asarray(Image.open(file).convert("L")) for file in sorted(Path(sys.argv[1]).glob("*.png"))]
rounds = [(seconds(lambda: xrph.signatures(arrays)), seconds(lambda: command(sys.argv[1]))) for _ in range(ROUNDS)]
for k, kind in enumerate(["clock", "processor"]):
    ours, its = (statistics.median(times[side][k] for times in rounds) for side in (0, 1))
    print(f"{len(arrays)} masks, {kind}: {ours:.2f} s from arrays, {its:.2f} s from files, ratio {ours / its:.2f}")
