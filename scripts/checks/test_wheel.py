"""The wheel in XRPH_WHEEL, as a user has it: in a new environment, away from the checkout, with no Go."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="module")
def user(tmp_path_factory):
    """Runs a command with nothing on the path but the new environment, and returns its output."""
    if "XRPH_WHEEL" not in os.environ:
        pytest.skip("XRPH_WHEEL is not set")
    home = tmp_path_factory.mktemp("user")
    scripts = home / "venv" / "bin"
    subprocess.run([sys.executable, "-m", "venv", scripts.parent], check=True)
    versions = ROOT / "scripts" / "checks" / "requirements.txt"
    install = [scripts / "pip", "install", "--quiet", "--no-compile", "--constraint", versions]
    subprocess.run([*install, os.environ["XRPH_WHEEL"], "scikit-learn"], check=True)
    shutil.copytree(ROOT / "testdata" / "sample", home / "testdata" / "sample")
    shutil.copy(ROOT / "examples" / "study.py", home)

    def run(*command, path=str(scripts)):
        return subprocess.check_output(command, cwd=home, env={"PATH": path}, text=True)

    return run


def python_of(page):
    return re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)


def test_command_is_on_the_path(user):
    assert "Ess+" in user("xrph", "compute", "testdata/sample/leaves/leaf-01.png")


def test_readme_lines_need_no_path(user):
    """A notebook's kernel is often started without its environment's PATH."""
    lines = python_of("README.md")[0] + "print(vectors.shape, (intervals.lifetime > 20).sum())"
    assert user("venv/bin/python", "-W", "error::UserWarning", "-c", lines, path="") == "(3, 460) 6\n"


def test_manual_lines(user):
    assert user("python", "-c", "\n".join(python_of("docs/python.md")) + "print(len(features))") == "36\n"


def test_study_tells_the_groups_apart(user):
    said = user("python", "study.py", "testdata/sample/manifest.csv")
    accuracy, shuffled, p = map(float, re.findall(r"\d\.\d+", said))
    assert said.startswith("36 specimens of 18 subjects in 6 groups")
    assert accuracy > 0.9 and shuffled < 0.25 and p < 0.01
