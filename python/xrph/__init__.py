"""Measures the shape of specimens from their masks, by running the xrph program.

Keyword arguments are the program's flags: `min_area=20` is `--min-area 20`. See `xrph run --help`.

An array is `mask[y, x]` or `mask[z, y, x]`, and its non-zero values are the shape. `centre` and
`spacing` are `(x, y)` or `(x, y, z)`, as in the tables: the REVERSE of the array's axes.

A bad option raises ValueError, and a failure RuntimeError. Warnings are of the class XrphWarning.
"""

import io
import json
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
import pyarrow.csv
import pyarrow.parquet as pq
from numpy.typing import NDArray

from ._command import Option, XrphWarning, call, warn, without
from ._masks import Mask, over, path_of, save, stage

__all__ = ["XrphWarning", "compute", "run", "signatures"]

# The columns of intervals that are not floats. Left to guess, a reader would go by the values.
_TYPES = {"specimen": "string", "class": "string", "cascaded": "bool", "object": "int64"}
_TYPES |= dict.fromkeys(["component", "degree", "sign", "death_sign"], "int32")


def compute(mask: Mask, *, centre: Option = None, spacing: Option = None, **options: Option) -> pd.DataFrame:
    """Returns the intervals of one array or image file, with the columns of the intervals table.

    `centre` is (x, y[, z]) in pixels, so (column, row[, slice]), or a rule such as "deepest".
    `spacing` is one number, or one for each axis in that same order. Other options are those of
    `xrph compute`.
    """
    with _scratch() as scratch:
        path = path_of(mask)
        reading = save(mask, scratch / "mask", options) if path is None else {}
        source = str(scratch / "mask") if path is None else path
        flags = over(reading, {**options, "centre": centre, "spacing": spacing, "format": "csv"})
        table, messages = call("compute", [source], flags, scratch)
    warn(messages)
    rows = _parse(table)
    # The CSV guards a name such as "=a.png" from spreadsheets. Only a frame's number is taken from it.
    frames = rows["specimen"].str.removeprefix("'" if source[:1] in "=+-@\t\r" else "").str[len(source) :]
    return rows.assign(specimen=(path or "mask") + frames)


def signatures(masks: Iterable[Mask], **options: Option) -> NDArray[np.float32]:
    """Returns a row for each array or image file, in order: 460 numbers in 2D, and 910 in 3D.

    A mask of fewer than two pixels gets a row of NaN, with a warning. Options are those of `xrph run`.
    """
    if isinstance(masks, str | os.PathLike):
        raise TypeError("signatures takes many masks: give a list of paths, or use xrph.run for a folder")
    with _scratch() as scratch:
        manifest, ids, flags = stage(masks, scratch, options)
        out = scratch / "tables"
        wanted = {"out": out, "signature": None if options.get("pipeline") else True}
        _, messages = call("run", [str(manifest)], over(flags, wanted), scratch)
        if failures := _notes(out, scratch, "failed"):
            raise RuntimeError("\n".join(failures))
        messages += _notes(out, scratch, "ok")
        rows = _read(out / "signatures", ["specimen", "signature"])
    places = pd.Index(ids).get_indexer(pd.Index(rows["specimen"]))
    if (places < 0).any() or rows["specimen"].duplicated().any():
        raise ValueError("a mask holds several objects or frames: xrph.run(..., signature=True) gives a row for each")
    widths = {len(row) for row in rows["signature"]}
    if len(widths) != 1:
        raise ValueError("give only images or only volumes" if widths else "no mask has a shape of two pixels or more")
    vectors = np.full((len(ids), widths.pop()), np.nan, dtype=np.float32)
    vectors[places] = np.stack(list(rows["signature"]))
    if len(blank := np.setdiff1d(np.arange(len(ids)), places)):
        messages.append(f"{_several(ids[blank[0]], len(blank))}: under two pixels give no signature, so the row is NaN")
    warn(messages)
    return vectors


def run(
    inputs: str | os.PathLike[str] | Iterable[Mask], out: str | os.PathLike[str] | None = None, **options: Option
) -> dict[str, pd.DataFrame]:
    """Measures manifests, folders, globs, image files or arrays, and returns each table by its name.

    The local folder `out` keeps the tables, so that the run can be resumed, compared and reported.
    A specimen that fails gives a warning, and a row of "specimens" that says why. Options are those
    of `xrph run`.
    """
    if out is not None and "://" in os.fspath(out):
        raise ValueError(f"out={out!r} must be a local folder: the command `xrph run` writes to buckets")
    each = iter([inputs] if isinstance(inputs, str | os.PathLike) else inputs)
    first = next(each, None)
    if first is None:
        raise ValueError("there are no inputs")
    with _scratch() as scratch:
        folder = scratch / "tables" if out is None else Path(out).expanduser()
        if path_of(first) is None:
            manifest, _, flags = stage(chain([first], each), scratch, options)
            paths = [str(manifest)]
        else:
            paths, flags = [_input(path) for path in chain([first], each)], options
        _, messages = call("run", paths, {**flags, "out": folder}, scratch)
        warn(messages + _notes(folder, scratch, "failed", "empty", "ok"))
        return {name: _read(folder / name) for name in json.loads((folder / "run.json").read_bytes())["tables"]}


def _input(mask: Mask) -> str:
    if (path := path_of(mask)) is None:
        raise ValueError("the inputs mix paths and arrays: give only one kind")
    return path


@contextmanager
def _scratch() -> Iterator[Path]:
    with TemporaryDirectory(prefix="xrph-") as folder:
        yield Path(folder).resolve()


def _parse(intervals: bytes) -> pd.DataFrame:
    """Reads CSV with Arrow, which keeps every digit of a float."""
    names = intervals.partition(b"\n")[0].decode().split(",")
    types = pyarrow.csv.ConvertOptions(column_types={name: _TYPES.get(name, "float64") for name in names})
    rows: pd.DataFrame = pyarrow.csv.read_csv(io.BytesIO(intervals), convert_options=types).to_pandas()
    return rows


def _read(table: Path, columns: list[str] | None = None) -> pd.DataFrame:
    rows: pd.DataFrame = pq.read_table(table, columns=columns, partitioning=None).to_pandas(maps_as_pydicts="strict")
    return rows


def _notes(folder: Path, scratch: Path, *statuses: str) -> list[str]:
    """Returns a run's messages about specimens of these statuses, one for each kind."""
    notes = json.loads((folder / "run.json").read_bytes())["notes"] or []
    return [
        f"{_several(note['specimen'], note['count'])}{' failed' * (note['status'] == 'failed')}: "
        + without(scratch, note["message"])
        for note in notes
        if note["status"] in statuses
    ]


def _several(first: str, count: int) -> str:
    return first if count == 1 else f"{first} and {count - 1:,} more"
