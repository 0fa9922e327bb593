"""Writes arrays.zip beside this script: one ramp, as HDF5, MATLAB and NumPy can store it. It needs h5py and SciPy."""

import shutil
import struct
import tempfile
from pathlib import Path

import h5py
import numpy as np
import scipy.io


def ramp(rows, columns=6):
    return (np.add.outer(7 * np.arange(rows), 3 * np.arange(columns)) % 101 - 50).astype("f4")


REAL = ramp(300)
COMPLEX = REAL + 1j * (REAL + 1)
SERIES = np.array([(time + 1) * (COMPLEX[:6] + COMPLEX[:6].conj().T + 200 * np.eye(6)) for time in range(3)])


def hdf5(path, data, libver=None, name="time_data", **storage):
    with h5py.File(path, "w", libver=libver) as file:
        file.create_dataset(name, data=data, **storage).attrs["sample_freq"] = 1000.0


def creation(*steps):
    properties = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
    for step in steps:
        step(properties)
    return properties


def layouts(folder):
    for name, storage in {
        "spare-columns": dict(chunks=(50, 2), maxshape=(None, 8)),
        "spare-fixed": dict(chunks=(50, 2), maxshape=(400, 9), compression="gzip"),
        "endless-columns": dict(chunks=(64, 4), maxshape=(500, None), compression="gzip", shuffle=True),
        "endless-both": dict(chunks=(64, 4), maxshape=(None, None), compression="gzip"),
        "paged-fixed": dict(chunks=(1, 1)),
        "one-chunk": dict(chunks=(300, 6), compression="gzip"),
        "chunk-per-channel": dict(chunks=(300, 1), compression="gzip"),
        "lzf-fletcher": dict(chunks=(100, 6), compression="lzf", fletcher32=True, shuffle=True),
        "lzf-skipped": dict(chunks=(1, 3), compression="lzf"),
        "fletcher": dict(chunks=(100, 6), fletcher32=True),
        "big-endian": dict(dtype=">i2"),
        "half": dict(dtype="f2"),
        "compact": dict(dcpl=creation(lambda p: p.set_layout(h5py.h5d.COMPACT))),
        "implicit": dict(chunks=(64, 4), dcpl=creation(lambda p: p.set_alloc_time(h5py.h5d.ALLOC_TIME_EARLY))),
        "other-name": dict(name="take/samples"),
    }.items():
        for libver in ("latest",) if name in ("paged-fixed", "lzf-skipped") else ("earliest", "latest"):
            hdf5(folder / f"real-{name}-{libver}.h5", REAL, libver, **storage)
    # From 131,060 chunks on, an extensible index is kept in pages. Only the last are written, to keep this small.
    with h5py.File(folder / "paged.h5", "w", libver="latest") as file:
        data = file.create_dataset("time_data", (22_300, 6), "i1", chunks=(1, 1), maxshape=(None, 6), fillvalue=9)
        data[22_000:] = REAL
    with h5py.File(folder / "real-other-name-latest.h5", "a") as file:
        file["dangling"] = h5py.ExternalLink("gone.h5", "/x")
    hdf5(folder / "scaleoffset.h5", REAL, scaleoffset=2)
    hdf5(folder / "complex.h5", COMPLEX, name="Y", chunks=(64, 4), compression="gzip")


def joined(folder):
    hdf5(folder / "part0.h5", REAL[:130])
    hdf5(folder / "part1.h5", REAL[130:].astype("i2"), chunks=(50, 6))
    hdf5(folder / "channels.h5", REAL.T)
    in_time, by_channel = h5py.VirtualLayout(REAL.shape, "f4"), h5py.VirtualLayout(REAL.shape, "f4")
    in_time[:130] = h5py.VirtualSource("part0.h5", "time_data", (130, 6))
    in_time[130:] = h5py.VirtualSource("part1.h5", "time_data", (170, 6))
    for channel in range(6):
        by_channel[:, channel] = h5py.VirtualSource("channels.h5", "time_data", (6, 300))[channel]
    for name, layout, libver in ("virtual", in_time, None), ("virtual-by-channel", by_channel, "latest"):
        with h5py.File(folder / f"real-{name}.h5", "w", libver=libver) as file:
            file.create_virtual_dataset("time_data", layout).attrs["sample_freq"] = 1000.0
    with h5py.File(folder / "real-external-link.h5", "w") as file:
        file["time_data"] = h5py.ExternalLink("real-half-latest.h5", "/time_data")
    for libver in "earliest", "latest":
        with h5py.File(folder / f"real-crowded-{libver}.h5", "w", libver=libver) as file:
            file["type"] = np.dtype("f4")
            data = file.create_dataset("take/samples", data=REAL, dtype=file["type"])
            for index in range(20):
                file[f"note{index}"] = data.attrs[f"note{index}"] = index
            data.attrs["sample_freq"], data.attrs["opaque"] = np.array([1000]), np.void(b"abc")
            file["time_data"] = h5py.SoftLink("/take/samples")


def matlab(path, name, matrix):
    stored = np.ascontiguousarray(matrix.T, complex).view([("real", "<f8"), ("imag", "<f8")])
    with h5py.File(path, "w", userblock_size=512) as file:
        file.create_dataset(name, data=stored, compression="gzip").attrs["MATLAB_class"] = np.bytes_("double")
    with open(path, "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(116) + struct.pack("<8xH2s", 0x200, b"IM"))


def others(folder):
    matlab(folder / "complex-7.3.mat", "Y", COMPLEX)
    matlab(folder / "series-7.3.h5", "R", SERIES.transpose(1, 2, 0))
    scipy.io.savemat(folder / "complex-5.mat", {"Y": COMPLEX, "rate": 1000, "note": "second take"})
    scipy.io.savemat(folder / "complex-7.mat", {"Y": COMPLEX.astype(complex)}, do_compression=True)
    scipy.io.savemat(folder / "real.mat", {"x": REAL.astype(float)})
    scipy.io.savemat(folder / "pcm.mat", {"x": REAL.astype("i2")})
    scipy.io.savemat(folder / "series.mat", {"R": SERIES})
    scipy.io.savemat(folder / "two.mat", {"Y": COMPLEX, "positions": REAL[:6, :3]})
    np.savez(folder / "complex.npz", snapshots=COMPLEX, rate=1000, note="second take")
    np.savez_compressed(folder / "two.npz", Y=np.asfortranarray(COMPLEX), positions=REAL[:6, :3])
    np.save(folder / "real.npy", REAL)
    np.save(folder / "real-by-columns.npy", np.asfortranarray(REAL, ">f8"))
    np.save(folder / "pcm.npy", REAL.astype("i2"))
    np.save(folder / "series.npy", SERIES)
    np.save(folder / "series-by-columns.npy", np.asfortranarray(SERIES))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for write in layouts, joined, others:
            write(Path(scratch))
        shutil.make_archive(str(Path(__file__).with_name("arrays")), "zip", scratch)
