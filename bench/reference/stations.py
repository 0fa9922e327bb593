"""Fresh windows of a real SKA-Low station, drawn from one of its covariances.

    python3 stations.py aavs3|aavs2 DIR WINDOWS

reads ska-low in the folder SIML_RECORDINGS, and writes DIR/array.csv and DIR/sky.npy (complex64, WINDOWS by L by L).
"""

import os
import sys
from pathlib import Path

import h5py
import numpy as np
from numpy.typing import NDArray

FILES = {
    "aavs3": "correlation_burst_204_20240107_19437_0.hdf5",
    "aavs2": "correlation_burst_204_20230927_35116_0.hdf5",
}
SNAPSHOTS = 458_752


def recorded(station: str) -> tuple[NDArray, NDArray]:
    """The positions and XX + YY of the antennas that the station's own list does not flag."""
    folder = Path(os.environ["SIML_RECORDINGS"], "ska-low")
    layout = folder / f"{station}-array.csv"
    table: NDArray = np.genfromtxt(layout, delimiter=",", names=True, dtype=None, encoding="utf-8")
    with h5py.File(folder / FILES[station]) as file:
        rows = file["correlation_matrix/data"][0, 0]
    upper = np.zeros((len(table), len(table)), complex)
    upper[np.triu_indices(len(table))] = rows[:, 0] + rows[:, 3]
    used = table["use"] > 0
    positions = np.c_[table["east"], table["north"], table["up"]]
    return positions[used], (upper + np.triu(upper, 1).conj().T)[np.ix_(used, used)]


def drawn(root: NDArray, rng: np.random.Generator) -> NDArray:
    """A sample covariance, by Bartlett's decomposition of the Wishart distribution."""
    size = len(root)
    below = np.tril(rng.normal(size=(size, size, 2)) @ [1, 1j], -1) / np.sqrt(2)
    factor = root @ (below + np.diag(np.sqrt(rng.gamma(SNAPSHOTS - np.arange(size)))))
    product = factor @ factor.conj().T / SNAPSHOTS
    return ((product + product.conj().T) / 2).astype(np.complex64)


def write(station: str, folder: Path, windows: int) -> None:
    positions, covariance = recorded(station)
    root, rng = np.linalg.cholesky(covariance), np.random.default_rng(1)
    np.savetxt(folder / "array.csv", positions, delimiter=",", header="east,north,up", comments="")
    np.save(folder / "sky.npy", [drawn(root, rng) for _ in range(windows)])


if __name__ == "__main__":
    write(sys.argv[1], Path(sys.argv[2]), int(sys.argv[3]))
