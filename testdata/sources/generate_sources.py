"""Save one generated label volume, and a few outlines, with the libraries that write such files.

Needs numpy, zarr 3, SimpleITK, mrcfile, nibabel, pynrrd, Pillow, roifile, shapely and pycocotools.
Every file in volumes/ must read as volume.npy. Beside each file in outlines/ is a .txt with the runs
of its objects, by shapely or pycocotools. Rois.java makes the files that only ImageJ can.
"""

# Most of these libraries have no annotations.

import json
import pickle
import shutil
import tempfile
from pathlib import Path
from typing import Any

import mrcfile
import nibabel
import nrrd
import numcodecs
import numpy as np
import roifile
import shapely
import SimpleITK as sitk
import zarr
from numpy.typing import NDArray
from PIL import Image
from pycocotools import mask as coco
from zarr import codecs

HERE = Path(__file__).parent
Array = NDArray[Any]
SPACING = (0.5, 0.75, 2.0)  # x, y, z
RANDOM = np.random.default_rng(1)


def volume() -> Array:
    """Balls that touch and cross the chunks' edges, a box in the last corner, and blank chunks."""
    z, y, x = np.indices((7, 37, 70))
    labels = np.zeros(z.shape, np.uint16)
    for value, (cz, cy, cx, radius) in {1: (2, 18, 30, 9), 2: (3, 22, 41, 7), 100: (1, 5, 6, 4)}.items():
        labels[4 * (z - cz) ** 2 + (y - cy) ** 2 + (x - cx) ** 2 <= radius**2] = value
    labels[5:, 30:, 66:] = 77
    return labels


def save_zarr(path: Path, labels: Array, version: int, **options: Any) -> None:
    axes = [{"name": name, "type": "space", "unit": "micrometer"} for name in "zyx"]
    level = {"path": "0", "coordinateTransformations": [{"type": "scale", "scale": SPACING[::-1]}]}
    ome = {"multiscales": [{"axes": axes, "datasets": [level]}], "image-label": {}}
    with tempfile.TemporaryDirectory() as folder:
        group = zarr.create_group(folder, zarr_format=version, attributes=ome if version == 2 else {"ome": ome})
        group.create_array("0", data=labels, **{"chunks": (4, 24, 48), **options})
        shutil.make_archive(f"{path}.zarr", "zip", folder)


def save_zarrs(folder: Path, labels: Array) -> None:
    for i, name in enumerate(("blosclz", "lz4", "lz4hc", "zlib", "zstd")):
        for shuffle, dtype in enumerate(np.roll(["<u2", ">i4", "u1", "<i8"], i)[:3]):
            blosc = numcodecs.Blosc(name, shuffle=shuffle, blocksize=2048)
            save_zarr(folder / f"v2-blosc-{name}-{shuffle}", labels.astype(dtype), 2, compressors=blosc)
    for name in ("zlib", "gzip", "bz2", "lz4", "zstd"):
        save_zarr(folder / f"v2-{name}", labels, 2, compressors=numcodecs.get_codec({"id": name}))
    save_zarr(folder / "v2-fortran", labels, 2, order="F", compressors=None, filters=[numcodecs.Shuffle(2)])
    save_zarr(folder / "v2-blank-chunks", labels, 2, config={"write_empty_chunks": True}, chunks=(4, 20, 20))
    save_zarr(folder / "v3-fill", labels.astype("f2"), 3, fill_value=77, chunks=(5, 30, 33))
    save_zarr(folder / "v3-v2-keys", labels, 3, chunk_key_encoding={"name": "v2"}, compressors=codecs.BloscCodec())
    save_zarr(
        folder / "v3-transposed",
        labels,
        3,
        filters=[codecs.TransposeCodec(order=(1, 2, 0))],
        serializer=codecs.BytesCodec(endian="big"),
        compressors=[codecs.GzipCodec(), codecs.Crc32cCodec()],
    )
    for end in ("start", "end"):
        shards = {"shape": (4, 24, 48), "index_location": end}
        save_zarr(folder / f"v3-shards-{end}", labels, 3, chunks=(2, 8, 16), shards=shards)


def save_headers(folder: Path, labels: Array) -> None:
    image = sitk.GetImageFromArray(labels)
    image.SetSpacing(SPACING)
    for name, compress in {"packed.mha": True, "meta.mhd": False, "meta-packed.mhd": True, "pair.hdr": False}.items():
        sitk.WriteImage(image, folder / name, compress)
    nibabel.AnalyzeImage(labels.T.astype(">i2"), np.diag([*SPACING, 1])).to_filename(folder / "analyze.img.gz")
    nrrd.write(str(folder / "detached.nhdr"), labels.T, {"spacings": SPACING, "encoding": "bzip2"})
    for name, dtype, compression in (("bytes.mrc", "i1", None), ("floats.map.gz", ">f4", "gzip")):
        with mrcfile.new(folder / name, labels.astype(dtype), compression) as file:
            file.voxel_size = tuple(10 * side for side in SPACING)
            file.set_extended_header(np.zeros(24, "u1"))


def save_pickles(folder: Path, labels: Array) -> None:
    """Protocol 2 is what old NumPy saved with, 3 and 4 what later ones do."""
    small = labels.astype(np.uint8)
    np.savez_compressed(folder / "arrays.npz", flows=np.zeros((2, 9, 9)), masks=labels)
    for protocol, masks in enumerate((small, small, np.asfortranarray(small), labels.astype(">u2"), small, small)):
        others = {"ismanual": np.zeros(4, bool), "flows": [np.ones((2, 2), "f4"), []], "diameter": np.float64(17)}
        entries = {**others, "masks": masks, "filename": Path("cells.tif"), "chan_choose": {0, 2**70}, "model": None}
        with open(folder / f"protocol{protocol}_seg.npy", "wb") as file:
            np.lib.format.write_array_header_1_0(file, {"descr": "|O", "fortran_order": False, "shape": ()})
            pickle.dump(np.array(entries), file, protocol)


def save_runs(path: Path, masks: list[Array]) -> None:
    """A line for each object, with the y, first x and end of each of its runs."""
    lines = []
    for mask in masks:
        y, x = np.nonzero(np.diff(np.pad(mask.astype(int), ((0, 0), (1, 1)))))
        lines.append(" ".join(f"{y},{x0},{x1}" for y, x0, x1 in zip(y[::2], x[::2], x[1::2], strict=True)))
    path.with_suffix(".txt").write_text("\n".join(lines) + "\n")


def pixels(shape: Any) -> Array:
    y, x = np.indices((40, 50)) + 0.5
    inside: Array = shapely.contains_xy(shape, x, y)
    return inside


def save_outlines(folder: Path) -> None:
    tangles = [RANDOM.uniform(0, 40, (9, 2)).round(3) for _ in range(3)]
    disc = shapely.Point(20.1, 19.7).buffer(15, 4)
    holed, apart = disc - shapely.box(12, 12, 20.2, 25), shapely.box(38, 1, 47, 9)
    shapes = [*map(shapely.Polygon, tangles), holed, shapely.MultiPolygon([holed, apart])]
    geometries = [*shapes, shapely.Point(3, 4), shapely.LineString(tangles[0])]
    features = [{"type": "Feature", "geometry": shapely.geometry.mapping(g), "properties": None} for g in geometries]
    (folder / "shapely.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    save_runs(folder / "shapely.geojson", [pixels(shape) for shape in shapes])

    roifile.roiwrite(folder / "roifile.zip", [roifile.ImagejRoi.frompoints(t) for t in tangles], name=list("abc"))
    save_runs(folder / "roifile.zip", [pixels(shape) for shape in shapes[:3]])

    masks = [pixels(holed), RANDOM.random((40, 50)) < 0.1, np.ones((40, 50), bool)]
    packed = [coco.encode(np.asfortranarray(mask, np.uint8))["counts"].decode() for mask in masks]
    plain = [0, 3, 50, 200, 1740, 7]
    masks.append(coco.decode(coco.frPyObjects({"size": [40, 50], "counts": plain}, 40, 50)))
    segmentations: list[Any] = [{"size": [40, 50], "counts": counts} for counts in [*packed, plain]]
    segmentations.append([tangle.ravel().tolist() for tangle in tangles[:2]])
    masks.append(pixels(shapes[0]) | pixels(shapes[1]))
    annotations = [{"image_id": 7, "category_id": 1, "segmentation": s} for s in segmentations]
    images = [{"id": 7, "file_name": "a.jpg", "width": 50, "height": 40}]
    (folder / "coco.json").write_text(json.dumps({"annotations": annotations, "images": images}))
    save_runs(folder / "coco.json", masks)


def main() -> None:
    for name in ("volumes", "outlines", "slices"):
        shutil.rmtree(HERE / name, ignore_errors=True)
        (HERE / name).mkdir()
    labels = volume()
    np.save(HERE / "volume.npy", labels.astype(np.uint8))
    save_zarrs(HERE / "volumes", labels)
    save_headers(HERE / "volumes", labels)
    save_pickles(HERE / "volumes", labels)
    save_outlines(HERE / "outlines")
    for z, plane in enumerate(labels.astype(np.uint8)):
        Image.fromarray(plane).save(HERE / "slices" / f"z{2 * z}.png")


if __name__ == "__main__":
    main()
