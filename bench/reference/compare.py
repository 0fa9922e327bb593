"""Holds `siml image` against the NumPy reference, and checks its files with fitsverify.

    python3 bench/reference/compare.py

Needs NumPy, SciPy, Astropy and fitsverify. Prints a row per scene, and exits with 1 if any misses a tolerance.
"""

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from astropy import units
from astropy.coordinates import AltAz, EarthLocation, SkyCoord
from astropy.io import fits
from astropy.time import Time
from astropy.utils import iers
from astropy.wcs import WCS
from numpy.typing import NDArray

import scenes
import siml_reference as reference

LAUNCHER = Path(__file__).resolve().parents[2] / "siml"
TOLERANCE = 1e-4
PIXELS = 64
SOURCE = np.array([[0.36, 0.48, 0.8]])
CASES = {
    **scenes.SCENES,
    "hillside": scenes.Scene(sensors=64, radius=6, height=2, extent=1.0),
    "crowded": scenes.Scene(sensors=80, radius=1.2, height=0.2, extent=0.8),
}


def run_siml(folder: Path, positions: NDArray, data: NDArray, *options: str) -> list[dict[str, Any]]:
    """The results, each with its "map" and its FITS "header"."""
    np.savetxt(folder / "array.csv", positions, delimiter=",", header="east,north,up", comments="")
    np.save(folder / "data.npy", data)
    shutil.rmtree(folder / "out", ignore_errors=True)
    command = [str(LAUNCHER), "image", "data.npy", "--array", "array.csv", "--frequency", str(scenes.FREQUENCY_HZ)]
    command += ["--json", "--out", "out", "--pixels", str(PIXELS), *options]
    lines = subprocess.run(command, cwd=folder, check=True, stdout=subprocess.PIPE).stdout.splitlines()
    results = [json.loads(line) for line in lines]
    for result in results:
        subprocess.run(["fitsverify", "-q", result["fits"]], cwd=folder, check=True, stdout=subprocess.DEVNULL)
        result["map"], result["header"] = fits.getdata(folder / result["fits"], header=True, memmap=False)
    return results


def report(name: str, errors: dict[str, float], tolerance: float = TOLERANCE) -> bool:
    passed = all(abs(error) <= tolerance for error in errors.values())
    figures = "  ".join(f"{what} {error:.1e}" for what, error in errors.items())
    print(f"{'ok  ' if passed else 'FAIL'} {name:28} {figures}", flush=True)
    return passed


def map_error(image: NDArray, visible: NDArray, expected: NDArray) -> float:
    if not np.array_equal(np.isnan(image), ~visible):
        return np.inf
    return float(np.linalg.norm(image[visible] - expected) / np.linalg.norm(expected))


def compare_scene(folder: Path, name: str, scene: scenes.Scene) -> bool:
    rng = np.random.default_rng(1)
    positions = scenes.layout(scene, rng)
    data = scenes.snapshots(scene, positions, 5, scenes.SNAPSHOTS, rng)
    cov = reference.covariance(data.astype(np.complex128))
    fit = reference.siml(cov, reference.gram(positions, 1.0), len(data))
    directions, visible = reference.sky_grid(PIXELS, scene.extent)
    steering = reference.far_steering(positions, directions, 1.0)
    maps = {
        "siml": reference.siml_map(fit, steering),
        "refined": reference.refine(cov, fit, steering)[0],
        "mb": reference.mb_map(cov, steering),
        "mvdr": reference.mvdr_map(cov, steering),
        "aar": reference.aar_map(cov, steering),
    }
    options = ["--extent", str(scene.extent), "--method", ",".join(maps), "--bic", "--coherence", "0,80"]
    exact = run_siml(folder, positions, data, *options, "--exact")
    fast = run_siml(folder, positions, data, *options)
    figures = {
        "sieve": exact[0]["sieve"] - fit.sieve,
        "noise": exact[0]["noise"] / fit.noise - 1,
        "floor": exact[0]["noise_floor"] / reference.noise_floor(cov, len(data)) - 1,
    }

    def errors(results: list[dict[str, Any]]) -> dict[str, float]:
        return {each["method"]: map_error(each["map"], visible, maps[each["method"]]) for each in results}

    return all([
        report(f"{name}, M = {fit.sieve}", figures),
        report(f"{name}, exact maps", errors(exact)),
        report(f"{name}, fast maps", errors(fast), tolerance=5e-3),
    ])


def point_source(steering: NDArray, amplitude: float) -> NDArray:
    """Snapshots with a noise power of 1."""
    white = np.random.default_rng(1).normal(size=(scenes.SNAPSHOTS, len(steering) + 1, 2)) @ [1, 1j] / np.sqrt(2)
    return (white[:, 1:] + amplitude * white[:, :1] @ steering.T).astype(np.complex64)


def compare_bright_source(folder: Path) -> bool:
    positions = scenes.layout(scenes.SCENES["station"], np.random.default_rng(1))
    result = run_siml(folder, positions, point_source(reference.far_steering(positions, SOURCE, 1.0), 100))[0]
    return report("source at 40 dB", {"floor against the truth": result["noise_floor"] - 1}, tolerance=0.03)


def compare_axes(folder: Path) -> bool:
    """Astropy, given only the header, must put the source in the brightest pixel."""
    positions = np.random.default_rng(1).uniform(-1.5, 1.5, (40, 3))
    far = reference.far_steering(positions, SOURCE, 1.0)
    east, north, up = SOURCE[0]
    angles = np.degrees([np.arctan2(east, north), np.arcsin(up)])
    grids = {
        "--extent=1": (far, (east, north)),
        "--centre=20,40": (far, angles),
        "--sphere": (far, angles),
        "--plane=0,3,1,4,4": (reference.near_steering(positions, 5 * SOURCE, 1.0), (5 * east, 5 * north)),
    }
    misses = {}
    for option, (steering, place) in grids.items():
        result = run_siml(folder, positions, point_source(steering, 1), option, "--method", "mb")[0]
        row, column = np.unravel_index(np.nanargmax(result["map"]), result["map"].shape)
        expected = WCS(result["header"], fix=False).wcs_world2pix([place], 0)[0]
        misses[option] = float(np.abs(expected - [column, row]).max())
    return report("axes, in pixels", misses, tolerance=0.6)


def compare_sky(folder: Path) -> bool:
    """Astropy's own sky against our celestial axes and coordinates, on odd and even sizes and off the zenith."""
    iers.conf.auto_download = False
    positions = np.random.default_rng(1).uniform(-1.5, 1.5, (40, 3))
    data = point_source(reference.far_steering(positions, SOURCE, 1.0), 10)
    east, north, up = SOURCE[0]
    site = EarthLocation(lat=-26.7 * units.deg, lon=116.7 * units.deg, height=380 * units.m)
    frame = AltAz(obstime=Time("2020-03-01T12:00:00"), location=site)
    truth = SkyCoord(az=np.arctan2(east, north) * units.rad, alt=np.arcsin(up) * units.rad, frame=frame).icrs
    misses = {}
    for option in ("--pixels=200", "--pixels=201", "--centre=20,40"):
        options = [option, "--site=-26.7,116.7,380", "--start", "2020-03-01T12:00:00", "--method", "mb"]
        result = run_siml(folder, positions, data, *options)[0]
        peak = result["peaks"][0]
        wcs = WCS(result["header"], fix=False)
        row, column = np.unravel_index(np.nanargmax(result["map"]), result["map"].shape)
        misses[option] = float(np.abs(np.subtract(wcs.world_to_pixel(truth), [column, row])).max())
        misses[f"{option} peak"] = SkyCoord(peak["ra"], peak["dec"], unit="deg").separation(truth).deg / 0.1
    return report("sky, in pixels and 0.1 deg", misses, tolerance=0.6)


def main() -> int:
    with tempfile.TemporaryDirectory() as scratch:
        outcomes = [compare_scene(Path(scratch), name, scene) for name, scene in CASES.items()]
        outcomes += [compare_bright_source(Path(scratch)), compare_axes(Path(scratch)), compare_sky(Path(scratch))]
    return 0 if all(outcomes) else 1


if __name__ == "__main__":
    sys.exit(main())
