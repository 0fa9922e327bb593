"""The tests use the installed package, the built product and a real broker."""

import json
import os
import re
import shlex
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]
SIML = str(ROOT / "siml")


def run(folder, command):
    """A line as a user types it. Returns the results that it prints."""
    program, *words = shlex.split(command)
    program = SIML if program.endswith("siml") else str(Path(sys.executable).with_name(program))
    done = subprocess.run([program, *words], cwd=folder, capture_output=True, text=True, timeout=180)
    assert done.returncode == 0, done.stderr
    return [json.loads(line) for line in done.stdout.splitlines() if line.startswith("{")]


def documented(page, start):
    (line,) = re.findall(rf"(?m)^    ({re.escape(start)}.*)", (ROOT / "docs" / page).read_text())
    return line


@pytest.fixture(scope="session")
def kafka():
    with subprocess.Popen([SIML, "broker", "--port", "0"], stderr=subprocess.PIPE, text=True) as broker:
        try:
            yield next(re.search(r"127\.0\.0\.1:\d+", line)[0] for line in broker.stderr if "is ready" in line)
        finally:
            broker.terminate()


@pytest.fixture
def recordings():
    if not os.environ.get("SIML_RECORDINGS"):
        pytest.fail("Set SIML_RECORDINGS to the folder of real recordings")
    return Path(os.environ["SIML_RECORDINGS"])


@pytest.fixture
def unpacked(recordings, tmp_path):
    def unpack(name, to):
        zipfile.ZipFile(recordings / name).extractall(tmp_path / "zip")
        return min((tmp_path / "zip").rglob("table.dat"), key=lambda p: len(p.parts)).parent.rename(tmp_path / to)

    return unpack
