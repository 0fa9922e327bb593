"""Writes a Measurement Set as UVH5 that is not phased."""

from pathlib import Path
from typing import Any

import h5py
import numpy as np
from numpy.typing import NDArray

from .reader import MeasurementSet

EQUATOR_M, FLATTENING = 6_378_137.0, 1 / 298.257223563
UNIX_EPOCH_JD = 2_440_587.5


def geodetic(point: NDArray[np.float64]) -> tuple[float, float, float]:
    """Latitude and longitude in radians, and the height."""
    squared, level = FLATTENING * (2 - FLATTENING), np.hypot(point[0], point[1])
    latitude = np.arctan2(point[2], level)
    for _ in range(8):
        radius = EQUATOR_M / np.sqrt(1 - squared * np.sin(latitude) ** 2)
        latitude = np.arctan2(point[2] + squared * radius * np.sin(latitude), level)
    height = level * np.cos(latitude) + point[2] * np.sin(latitude) - EQUATOR_M ** 2 / radius
    return latitude, np.arctan2(point[1], point[0]), height


def write(source: MeasurementSet, path: Path) -> int:
    """Returns the number of integrations. The file appears whole or not at all."""
    partial = path.with_name(f".{path.name}.part")
    try:
        with h5py.File(partial, "w") as file:
            count = _fill(file, source)
        partial.replace(path)
        return count
    finally:
        partial.unlink(missing_ok=True)


def _fill(file: Any, source: MeasurementSet) -> int:
    centre = source.positions.mean(axis=0)
    latitude, longitude, height = geodetic(centre)
    east = np.array([-np.sin(longitude), np.cos(longitude), 0])
    up = np.array([np.cos(latitude) * np.cos(longitude), np.cos(latitude) * np.sin(longitude), np.sin(latitude)])
    local = (source.positions - centre) @ np.array([east, np.cross(up, east), up]).T
    times = 0
    baselines: set[tuple[int, int]] = set()
    for each in source:
        rows, flags = len(each.first), ~np.isfinite(each.values)
        # The format's baselines point from the first antenna to the second, so its sign is opposite to ours.
        _append(file, {
            "Data/visdata": np.where(flags, 0, each.values.conj()).astype(np.complex64), "Data/flags": flags,
            "Data/nsamples": np.ones(flags.shape, np.float32), "Header/ant_1_array": each.first,
            "Header/ant_2_array": each.second, "Header/uvw_array": local[each.second] - local[each.first],
            "Header/time_array": np.full(rows, UNIX_EPOCH_JD + each.middle_s / 86_400),
            "Header/integration_time": np.full(rows, each.exposure_s)})
        times += 1
        baselines.update(zip(each.first.tolist(), each.second.tolist()))
    texts = {"version": "1.0", "phase_type": "drift", "object_name": "zenith", "telescope_name": "array",
             "instrument": "array", "history": f"The column {source.column} of a Measurement Set, by siml-ms."}
    file["Header"].update({name: np.bytes_(text) for name, text in texts.items()})
    file["Header"].update({
        "latitude": np.degrees(latitude), "longitude": np.degrees(longitude), "altitude": height,
        "antenna_names": np.array([name.encode() for name in source.names]), "antenna_numbers": np.arange(len(local)),
        "antenna_positions": source.positions - centre, "freq_array": source.frequencies_hz,
        "channel_width": source.widths_hz, "polarization_array": source.products, "spw_array": [0], "flex_spw": False,
        "Nants_data": len(local), "Nants_telescope": len(local), "Nbls": len(baselines), "Ntimes": times, "Nspws": 1,
        "Nblts": len(file["Data/flags"]), "Nfreqs": len(source.frequencies_hz), "Npols": len(source.products)})
    return times


def _append(file: Any, columns: dict[str, NDArray[Any]]) -> None:
    for name, rows in columns.items():
        if name not in file:
            chunk = (max(1, min(4096, (1 << 20) // rows[:1].nbytes)), *rows.shape[1:])
            file.create_dataset(name, (0, *chunk[1:]), rows.dtype, maxshape=(None, *chunk[1:]), chunks=chunk)
        file[name].resize(len(file[name]) + len(rows), axis=0)
        file[name][-len(rows):] = rows
