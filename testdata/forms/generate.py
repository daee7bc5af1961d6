"""Save reference.png in many more ways, with the libraries that users save masks with.

Needs numpy, scipy, Pillow, tifffile, imagecodecs, nibabel and pynrrd. It fills three folders:
flat/ with the reference itself, stacks/ with three pages made from it, and labels/ with the
reference cut into three labels. The Go tests say what each must read as.
"""

# nibabel's constructors have no annotations.
# mypy: allow-untyped-calls

from pathlib import Path
from typing import Any

import nibabel
import nrrd
import numpy as np
import tifffile
from numpy.typing import NDArray
from PIL import Image, ImageOps
from scipy import ndimage

HERE = Path(__file__).parent
Array = NDArray[Any]
Colour = tuple[int, ...]
SPACING = (0.5, 0.75, 2.0)


def paint(values: Array, *colours: Colour) -> Array:
    painted: Array = np.array(colours, np.uint8)[values.astype(int)]
    return painted


def paletted(values: Array, *colours: Colour) -> Image.Image:
    image = Image.fromarray(values.astype(np.uint8))
    image.putpalette([part for colour in colours for part in colour])
    return image


def softened(mask: Array) -> Array:
    """Grey edges that a midway cut undoes exactly."""
    blur = ndimage.gaussian_filter(mask * 255.0, 0.8)
    soft: Array = np.where(mask, np.maximum(blur, 140), np.minimum(blur, 115))
    return soft.round().astype(np.uint8)


def save_pillow(out: Path, mask: Array) -> None:
    bits, grey = Image.fromarray(mask), Image.fromarray(mask * np.uint8(255))
    colour = Image.fromarray(paint(mask, (255, 255, 255), (0, 0, 200)))
    cut_out = Image.fromarray(paint(mask, (255, 255, 255, 0), (200, 0, 0, 255)))
    palette = paletted(mask * 2, (0, 0, 0), (0, 128, 0), (128, 0, 0))
    for name in ("bits.bmp", "bits.pbm", "bits.gif", "bits.tif"):
        bits.save(out / name)
    for name in ("colour.bmp", "colour.ppm", "colour.gif"):
        colour.save(out / name)
    for name in ("cut-out.png", "cut-out.gif", "cut-out.bmp"):
        cut_out.save(out / name)
    for name in ("palette.png", "palette.bmp", "palette.tif"):
        palette.save(out / name)
    for coding in ("tiff_ccitt", "group3"):
        bits.save(out / f"{coding}.tif", compression=coding)
    bits.save(out / "group3-2d-fill.tif", compression="group3", tiffinfo={292: 5})
    bits.save(out / "group4-strips.tif", compression="group4", tiffinfo={278: 7, 266: 2})
    grey.save(out / "packbits.tif", compression="packbits")
    grey.save(out / "jpeg-grey.tif", compression="jpeg", quality=90)
    colour.save(out / "jpeg-rgb.tif", compression="jpeg", quality=90)
    cut_out.save(out / "cut-out.tif", compression="tiff_lzw")
    cut_out.convert("LA").save(out / "grey-alpha.png")
    grey.convert("RGBA").save(out / "opaque.png")
    grey.convert("F").save(out / "float.pfm")
    grey.save(out / "keyed.png", transparency=0)
    grey.save(out / "keyed-shape.png", transparency=255)
    grey.save(out / "coarse.jpg", quality=60)
    grey.convert("CMYK").save(out / "cmyk.jpg", quality=90)
    colour.save(out / "progressive.jpg", quality=85, progressive=True)
    Image.open(out / "coarse.jpg").save(out / "once-a-jpeg.png")
    Image.fromarray(paint(mask, (40, 40, 40), (200, 200, 200))).save(out / "dull.jpg")
    Image.fromarray(paint(mask, (0, 0, 0), (255, 0, 0))).save(out / "red.jpg")
    soft = Image.fromarray(softened(mask))
    soft.save(out / "soft.png")
    ImageOps.invert(soft).save(out / "soft-on-white.gif")
    Image.merge("LA", (Image.new("L", soft.size), soft)).save(out / "soft-alpha.png")


def save_tiffs(out: Path, mask: Array) -> None:
    def save(name: str, array: Array, **how: Any) -> None:
        tifffile.imwrite(out / f"{name}.tif", array, **{"compression": "zlib", **how})

    tile, grey = (16, 32), mask * np.uint8(255)
    rgb = paint(mask, (10, 20, 30), (250, 100, 0))
    save("bool-tiled", mask, tile=tile, photometric="minisblack")
    save("int16-big-endian", np.where(mask, 300, -1000).astype(">i2"), predictor=True)
    save("uint32-zstd", mask * np.uint32(4_000_000_000), compression="zstd")
    save("uint64-bigtiff", mask.astype(">u8"), bigtiff=True, rowsperstrip=9)
    save("float16", mask.astype("f2"), compression="lzw")
    save("float32-predictor", mask.astype("f4") / 3, predictor=True, tile=tile)
    save("float64-predictor", mask.astype(">f8"), predictor=True)
    save("soft-float", softened(mask) / np.float32(255))
    save("four-bit", mask * np.uint8(9), bitspersample=4, compression=None)
    save("twelve-bit", mask * np.uint16(4095), bitspersample=12, compression=None)
    planes = np.moveaxis(rgb, 2, 0)
    save("planar", planes, photometric="rgb", planarconfig="separate", tile=tile, metadata=None)
    save("rgb16", rgb * np.uint16(257), predictor=True, photometric="rgb")
    save("jpeg-tiled", rgb, compression="jpeg", tile=tile, photometric="rgb")
    ramp = np.arange(255, -1, -1, dtype=np.uint16) * 256
    save("imagej-inverting", grey, imagej=True, colormap=np.stack([ramp] * 3), compression=None)
    save("ome", grey, ome=True, metadata={"UUID": "urn:uuid:0"})
    save("out-of-a-stack", grey, description="ImageJ=1.54\nimages=9\nslices=9\n", metadata=None)
    save("packbits-predictor", grey, compression="packbits", predictor=True)
    with tifffile.TiffWriter(out / "thumbnail.tif") as writer:
        writer.write(grey[::4, ::4], subfiletype=1, compression="zlib")
        writer.write(grey, compression="zlib")


def save_arrays(out: Path, mask: Array) -> None:
    np.save(out / "fortran.npy", np.asfortranarray(mask.astype(">i2")))
    np.save(out / "signs.npy", np.where(mask, 1, -1).astype("i1"))
    np.save(out / "one-channel.npy", mask[None, :, :, None])
    height, width = mask.shape
    digits = "\n".join("".join("1" if on else "0" for on in row) for row in mask)
    (out / "plain.pbm").write_text(f"P1\n# ink\n{width} {height}\n{digits}\n")
    (out / "plain.pgm").write_text(f"P2 {width} {height} 9\n{' '.join(digits)}\n")
    header = f"P7\nWIDTH {width}\nHEIGHT {height}\nDEPTH 1\nMAXVAL 1\nENDHDR\n"
    (out / "bits.pam").write_bytes(header.encode() + mask.tobytes())
    nrrd.write(str(out / "plane.nrrd"), mask.T.astype("u1"))


def save_stacks(out: Path, pages: Array) -> None:
    grey = pages * np.uint8(255)
    plain: dict[str, Any] = {"photometric": "minisblack", "compression": "zlib"}
    tifffile.imwrite(out / "pages.tif", grey, **plain)
    tifffile.imwrite(out / "ome.tif", grey, ome=True, metadata={"axes": "ZYX"}, **plain)
    tifffile.imwrite(out / "imagej.tif", grey, imagej=True, truncate=True)
    tifffile.imwrite(out / "truncated.tif", grey, truncate=True, photometric="minisblack")
    tifffile.imwrite(out / "channels.tif", np.moveaxis(grey, 0, 2), planarconfig="contig", **plain)
    planes: dict[str, Any] = {**plain, "photometric": "rgb", "planarconfig": "separate"}
    tifffile.imwrite(out / "planes.tif", grey, **planes)
    first, *rest = (Image.fromarray(page) for page in grey)
    first.save(out / "animated.gif", save_all=True, append_images=rest)
    first.save(out / "disposed.gif", save_all=True, append_images=rest, disposal=2)
    np.save(out / "c.npy", pages)
    np.save(out / "fortran.npy", np.asfortranarray(pages))
    save_volumes(out, pages.T.astype("u1"))


def save_volumes(out: Path, voxels: Array) -> None:
    affine = np.diag([*SPACING, 1])
    nibabel.Nifti1Image(voxels, affine).to_filename(out / "volume.nii")
    nibabel.Nifti2Image(voxels.astype("f8"), affine).to_filename(out / "volume-2.nii.gz")
    big_endian = nibabel.Nifti1Header(endianness=">")
    scaled = nibabel.Nifti1Image(voxels.astype("f4"), affine, big_endian, dtype=np.int16)
    scaled.to_filename(out / "volume-scaled.nii.gz")
    turned = np.diag(SPACING)[:, ::-1] * -1
    for encoding, dtype in (("raw", "u1"), ("gzip", ">i4"), ("bzip2", "f4"), ("ascii", "i2")):
        header = {"encoding": encoding, "space dimension": 3, "space directions": turned}
        nrrd.write(str(out / f"volume-{encoding}.nrrd"), voxels.astype(dtype), header)


def save_labels(out: Path, labels: Array) -> None:
    colours = ((128, 0, 0), (0, 128, 0), (0, 0, 128))
    Image.fromarray(labels).save(out / "grey.png")
    Image.fromarray(labels).convert("RGB").save(out / "grey-as-rgb.png")
    Image.fromarray(np.array([0, 1, 2, 255], np.uint8)[labels]).save(out / "gap.png")
    paletted(labels, (0, 0, 0), *colours).save(out / "palette.png")
    paletted((labels + 3) % 4, *colours, (0, 0, 0)).save(out / "black-last.png")
    Image.fromarray(paint(labels, (0, 0, 0), *colours)).save(out / "rgb.png")
    Image.fromarray(paint(labels, (255, 255, 255), *colours)).save(out / "on-white.png")
    Image.fromarray(paint(labels, (68, 1, 84), *colours)).save(out / "colour-map.png")
    opaque = ((*colour, 255) for colour in colours)
    Image.fromarray(paint(labels, (0, 0, 0, 0), *opaque)).save(out / "on-clear.png")
    tifffile.imwrite(out / "uint32.tif", labels * np.uint32(1_400_000_000), compression="zlib")
    tifffile.imwrite(out / "float32.tif", labels * np.float32(70), compression="zlib")


def main() -> None:
    mask = np.array(Image.open(HERE / "reference.png")) > 0
    flat, stacks, labels = (HERE / name for name in ("flat", "stacks", "labels"))
    for folder in (flat, stacks, labels):
        folder.mkdir(exist_ok=True)
    save_pillow(flat, mask)
    save_tiffs(flat, mask)
    save_arrays(flat, mask)
    columns = np.arange(mask.shape[1])
    save_stacks(stacks, np.stack([mask & (columns < 50), mask, mask & (columns >= 30)]))
    save_labels(labels, (mask * (1 + (columns >= 30) + (columns >= 50))).astype(np.uint8))


if __name__ == "__main__":
    main()
