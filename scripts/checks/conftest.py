"""Checks from outside Go. They need the built program in XRPH_BIN; .ci/run sets it."""

import os
import shlex
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture
def shell(tmp_path, monkeypatch):
    """Runs lines that start with xrph, in an empty folder that has the sample."""
    program = Path(os.environ["XRPH_BIN"]).resolve()
    (tmp_path / "testdata").symlink_to(ROOT / "testdata")
    monkeypatch.chdir(tmp_path)

    def run(lines):
        for line in lines.strip().splitlines():
            name, *args = shlex.split(line)
            assert name == "xrph"
            subprocess.run([program, *args], check=True)

    return run


@pytest.fixture
def real_data():
    if "XRPH_DATA" not in os.environ:
        pytest.skip("XRPH_DATA is not set")
    return Path(os.environ["XRPH_DATA"]) / "data"
