"""Times xrph beside its peers, and prints the table of docs/performance.md. See scripts/bench.sh."""

import argparse
import json
import os
import re
import shutil
import subprocess
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from importlib.metadata import version
from pathlib import Path
from statistics import median

import fourier
import hard_masks
import numpy as np
import peers
import pyarrow.parquet as pq

# How many masks of each set the peers get, evenly spread: GUDHI needs an hour for them all.
SAMPLES = {"mpeg7": 70, "drive": 20, "hrf": 3}
REPEATS = 15
CORES = sorted(os.sched_getaffinity(0))[:2]


@dataclass
class Measurement:
    seconds: float
    megabytes: float = 0
    size: list[int] = field(default_factory=list)
    centre: list[float] = field(default_factory=list)


def row(measure: str, figures: str, result: float, bound: str, target: float, unit: str = "x") -> str:
    met = result >= target if bound == "at least" else result <= target
    shown = f"{result:,.0f}" if result >= 100 else f"{result:.3g}"
    return f"| {measure} | {figures} | **{shown}{unit}** | {bound} {target:,g}{unit} | {'met' if met else 'MISSED'} |"


def clock(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 1 else f"{seconds * 1000:.3g} ms"


def recognised(pairs: list[tuple[str, str]]) -> int:
    """How many pairs of names like bat-7.png are of one class."""
    return sum(a.rpartition("-")[0].lower() == b.rpartition("-")[0].lower() for a, b in pairs)


@dataclass
class Bench:
    data: Path
    tools: Path
    scratch: Path

    def probe(self, *args: str | Path, cores: int = 1) -> Measurement:
        pinned = ["taskset", "-c", ",".join(map(str, CORES[:cores]))]
        return Measurement(**json.loads(subprocess.check_output([*pinned, self.tools / "probe", *args])))

    def xrph(self, *args: str | Path, cores: int) -> Measurement:
        shutil.rmtree(self.scratch / "out", ignore_errors=True)
        return self.probe("watch", self.tools / "xrph", *args, "--out", self.scratch / "out", cores=cores)

    def core(self, path: Path) -> tuple[float, peers.Mask, peers.Floats]:
        """xrphcore's time, with the very mask and centre that it used."""
        bits = self.scratch / "mask.bits"
        m = self.probe("core", path, bits)
        rows = np.unpackbits(np.fromfile(bits, np.uint8), bitorder="little").reshape(*m.size[:0:-1], -1)
        return m.seconds, rows[..., : m.size[0]].astype(bool), np.array(m.centre[::-1])

    def against_peers(self) -> Iterator[str]:
        for name, count in SAMPLES.items():
            files = sorted((self.data / name).iterdir())
            times = []
            for path in files[:: len(files) // count]:
                ours, mask, centre = self.core(path)
                rivals = (peers.gudhi_cubical, peers.cripser_ordinary, peers.gudhi_extended)
                times.append([ours, *(rival(mask, centre) for rival in rivals)])
            core, cubical, cripser, extended = (clock(median(column)) for column in zip(*times, strict=True))
            ratio = median(t[3] / t[0] for t in times)
            target = 300 if name == "drive" else 1500
            yield row(f"core against GUDHI extended, {name}", f"{core}; {extended}", ratio, "at least", target)
            ratio = median(min(t[1:3]) / t[0] for t in times)
            figures = f"{core}; GUDHI {cubical}, cripser {cripser}"
            yield row(f"core against the faster ordinary peer, {name}", figures, ratio, "at least", 5)

    def whole_runs(self) -> Iterator[str]:
        for name in ("mpeg7", "drive", "hrf"):
            folder = self.data / name
            rounds = [
                (self.probe("decode", folder), self.xrph("run", folder, cores=1), self.xrph("run", folder, cores=2))
                for _ in range(REPEATS)
            ]
            decode, one, two = (median(m.seconds for m in column) for column in zip(*rounds, strict=True))
            if name == "drive":
                yield f"| `xrph run`, drive, on one core and on two | {clock(one)}; {clock(two)} | | | |"
                continue
            figures = f"{clock(one)}; {clock(decode)}"
            yield row(f"`xrph run` on one core against only decoding, {name}", figures, one / decode, "at most", 2)
            yield row(f"two cores against one, {name}", f"{clock(two)}; {clock(one)}", one / two, "at least", 1.7)

    def repeated(self, name: str, copies: int) -> Path:
        """A manifest that names each mask of a set so many times."""
        manifest, files = self.scratch / "rows.jsonl", sorted((self.data / name).iterdir())
        manifest.write_text("\n".join(json.dumps({"id": str(i), "path": str(f)}) for i, f in enumerate(files * copies)))
        return manifest

    def scaling(self) -> Iterator[str]:
        manifest = self.repeated("hrf", 10)
        rounds = [[self.xrph("run", manifest, cores=n).seconds for n in (1, 2)] for _ in range(5)]
        one, two = (median(column) for column in zip(*rounds, strict=True))
        yield f"| two cores against one, hrf ten times over | {clock(two)}; {clock(one)} | **{one / two:.3g}x** | | |"
        medians = []
        for copies in (1, 10):
            manifest = self.repeated("mpeg7", copies)
            runs = [self.xrph("run", manifest, cores=2) for _ in range(3)]
            medians.append(Measurement(median(m.seconds for m in runs), median(m.megabytes for m in runs)))
        few, many = medians
        figures = f"{clock(many.seconds)}; {clock(few.seconds)}"
        yield row("14,000 rows against 1,400, time", figures, many.seconds / few.seconds, "at most", 11)
        figures = f"{many.megabytes:.0f} MB; {few.megabytes:.0f} MB"
        yield row("14,000 rows against 1,400, memory", figures, many.megabytes / few.megabytes, "at most", 1.5)
        for leaf, pixels in (("leaf6_binary.png", 23), ("leaf3_detail_binary.png", 68)):
            m = self.xrph("run", self.data / "leaf-venation" / leaf, cores=2)
            yield row(f"memory, {leaf} ({pixels} million pixels)", clock(m.seconds), m.megabytes, "at most", 400, " MB")

    def hard(self) -> Iterator[str]:
        for make, side in hard_masks.SIDES.items():
            sides = (round(side / 10**0.5), side)
            files = [hard_masks.save(make(n), self.scratch / f"{n}.pbm") for n in sides]
            rounds = [[self.probe("core", file).seconds for file in files] for _ in range(5)]
            small, large = (median(column) for column in zip(*rounds, strict=True))
            measure = f"core at 10 times the pixels, {make.__name__.replace('_', ' ')} ({side:,} a side)"
            yield row(measure, f"{clock(large)}; {clock(small)}", large / small, "at most", 15)

    def volumes(self) -> Iterator[str]:
        ours, mask, centre = self.core(self.data / "volumes/aorta.nii.gz")
        peer = peers.gudhi_extended(mask, centre)
        yield row("3D core against GUDHI extended, aorta", f"{clock(ours)}; {clock(peer)}", peer / ours, "at least", 30)
        bone = self.data / "volumes/bone_lhdl_gt63.tif"
        ours, mask, centre = self.core(bone)
        peer = peers.cripser_ordinary(mask, centre)
        yield row("3D core against cripser, bone", f"{clock(ours)}; {clock(peer)}", peer / ours, "at least", 1)
        m = self.xrph("run", bone, "--stack", "volume", cores=2)
        yield row("memory, bone (200x200x200)", clock(m.seconds), m.megabytes, "at most", 2000, " MB")

    def compare(self) -> Iterator[str]:
        run = self.scratch / "mpeg7"
        self.probe("watch", self.tools / "xrph", "run", self.data / "mpeg7", "--out", run, "--overwrite")
        m = self.xrph("compare", run, "--tolerance", "0.7072", "--normalise", "size", cores=2)
        yield row("`xrph compare`, mpeg7, two cores", "5 neighbours each", m.seconds, "at most", 10, " s")

    def recognition(self) -> Iterator[str]:
        files, run = sorted((self.data / "mpeg7").iterdir()), self.scratch / "signatures"
        start = time.perf_counter()
        peer = max(map(recognised, fourier.nearest(files)))
        theirs = f"elliptic Fourier {peer:,} in {clock(time.perf_counter() - start)}"
        made = self.probe("watch", self.tools / "xrph", "run", self.data / "mpeg7", "--out", run, "--signature")
        for by, target in (("signature", 1325), ("views", 1362)):
            m = self.xrph("compare", run, "--by", by, "--neighbours", "1", cores=1)
            table = pq.read_table(self.scratch / "out/neighbours").to_pydict()
            ours = recognised(list(zip(table["specimen"], table["neighbour"], strict=True)))
            figures = f"{ours:,} in {clock(made.seconds + m.seconds)}; {theirs}"
            yield row(f"mpeg7 shapes nearest to their own class, by `{by}`", figures, ours, "at least", target, "")

    def bucket(self) -> Iterator[str]:
        pinned = ["taskset", "-c", ",".join(map(str, CORES))]
        command = ["go", "test", "./cmd/xrph", "-run=^$", "-bench=BucketLatency", "-benchtime=3x"]
        output = subprocess.check_output([*pinned, *command], text=True)
        got = {unit: float(value) for value, unit in re.findall(r"([\d.]+) (s/\w+|ratio)", output)}
        figures = f"{clock(got['s/delayed'])}; {clock(got['s/plain'])}"
        yield row("mpeg7 in a bucket with 30 ms added to each request", figures, got["ratio"], "at most", 3)


def versions() -> str:
    processor = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    go = subprocess.check_output(["go", "env", "GOVERSION"], text=True).strip()
    packages = ", ".join(f"{name} {version(name)}" for name in ("gudhi", "cripser", "pyefd", "numpy"))
    return f"{processor[0] if processor else 'Unknown processor'}, {len(CORES)} cores; {go}, {packages}."


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for folder in ("data", "tools", "scratch"):
        parser.add_argument(folder, type=Path)
    parser.add_argument("sections", nargs="*")
    args = parser.parse_args()
    bench = Bench(args.data.resolve(), args.tools, args.scratch)
    sections = {
        "peers": bench.against_peers,
        "runs": bench.whole_runs,
        "scaling": bench.scaling,
        "hard": bench.hard,
        "volumes": bench.volumes,
        "compare": bench.compare,
        "recognition": bench.recognition,
        "bucket": bench.bucket,
    }
    if unknown := set(args.sections) - set(sections):
        parser.error(f"no section {', '.join(unknown)}; there are {', '.join(sections)}")
    os.sched_setaffinity(0, CORES[:1])
    print("| measure | figures | result | target | |\n| --- | --- | --- | --- | --- |")
    for name in args.sections or sections:
        for line in sections[name]():
            print(line, flush=True)
    print(f"\n{versions()}")


if __name__ == "__main__":
    main()
