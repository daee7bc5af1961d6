"""Hands masks to the program, which reads only files."""

import json
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ._command import Option

Mask: TypeAlias = str | os.PathLike[str] | ArrayLike
Options: TypeAlias = Mapping[str, Option]


def path_of(mask: Mask) -> str | None:
    return os.path.expanduser(mask) if isinstance(mask, str | os.PathLike) else None


def wants_values(options: Options) -> bool:
    """Reports whether the caller has said how values become shapes, so that they must arrive as they are."""
    rules = ("threshold", "only_labels", "background", "pipeline")
    return str(options.get("objects")) == "labels" or any(options.get(rule) is not None for rule in rules)


def save(mask: Mask, file: Path, options: Options) -> Options:
    """Writes an array, and returns the options that have it read with no guess."""
    array = np.ma.filled(mask, 0) if np.ma.isMaskedArray(mask) else np.asarray(mask)
    named = any(options.get(name) is not None for name in ("axes", "stack", "pipeline"))
    if array.dtype.kind not in "biuf":
        raise TypeError(f"{file.name} holds {array.dtype}: give a path, or an array of booleans, integers or floats")
    if array.size == 0 or array.ndim < 2 or (array.ndim > 3 and not named):
        raise ValueError(f"{file.name} has the shape {array.shape}: give an image [y, x] or a volume [z, y, x]")
    if array.dtype.kind == "f" and not wants_values(options) and np.isnan(array).any():
        raise ValueError(f"{file.name} holds NaN, which is neither shape nor background: use numpy.nan_to_num")

    with open(file, "wb") as out:
        if wants_values(options):
            np.save(out, array)
        elif array.ndim == 2:  # a bitmap is an eighth of the size, which counts for thousands
            out.write(b"P4 %d %d\n" % array.shape[::-1] + np.packbits(array.astype(bool, copy=False), axis=1).tobytes())
        else:
            np.save(out, np.ascontiguousarray(array, dtype=bool))
    if options.get("pipeline") is not None:
        return {}  # the file says how to read, and goes with no such flag
    return {"foreground": "nonzero", "stack": "volume" if array.ndim == 3 and not named else None}


def stage(masks: Iterable[Mask], scratch: Path, options: Options) -> tuple[Path, list[str], Options]:
    """Writes a manifest of masks. Returns it, their ids in order, and the options to read them with."""
    manifest = scratch / "masks.jsonl"
    ids: list[str] = []
    reading: Options = {}
    with open(manifest, "w", encoding="utf-8") as out:
        for i, mask in enumerate(masks):
            name, path = f"masks[{i}]", path_of(mask)
            needs = save(mask, scratch / name, options) if path is None else {}
            if ids and needs != reading:
                raise ValueError(f"{name} is not of the kind of masks[0]: give only paths, only images or only volumes")
            if path is not None and "://" not in path:
                path = os.path.abspath(path)
            print(json.dumps({"id": name, "path": path or name}), file=out)
            ids.append(name)
            reading = needs
    if not ids:
        raise ValueError("there are no masks")
    return manifest, ids, over(reading, options)


def over(defaults: Options, options: Options) -> Options:
    return {**defaults, **{name: value for name, value in options.items() if value is not None}}
