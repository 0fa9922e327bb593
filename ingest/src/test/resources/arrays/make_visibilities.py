"""Writes visibilities.zip with pyuvdata: one polarised source at azimuth 70 and elevation 50, seen by six antennas."""

import tempfile
import zipfile
from pathlib import Path

import numpy as np
from astropy.coordinates import EarthLocation
from astropy.time import Time
from astropy.utils import iers
from pyuvdata import Telescope, UVData
from pyuvdata.utils import ECEF_from_ENU

iers.conf.auto_download, iers.conf.auto_max_age = False, None
SITE = EarthLocation.from_geodetic(116.67, -26.7, 360)
LOCAL = np.random.default_rng(1).uniform(-1, 1, (6, 3)) * [6, 6, 0.5]
NUMBERS = [1, 2, 5, 7, 8, 300]
AZ, EL = np.radians([70, 50])
TOWARD = np.array([np.cos(EL) * np.sin(AZ), np.cos(EL) * np.cos(AZ), np.sin(EL)])
# XX, YY, XY and YX, for I, Q, U, V = 1, 0.2, -0.3, 0.5.
SOURCE = np.array([0.6, 0.4, -0.15 + 0.25j, -0.15 - 0.25j])


def observation():
    offsets = ECEF_from_ENU(LOCAL, center_loc=SITE) - [part.value for part in SITE.geocentric]
    telescope = Telescope.new(
        name="six", instrument="six", location=SITE, antenna_positions=offsets, antenna_numbers=NUMBERS,
        antenna_names=[f"A{number}" for number in NUMBERS], x_orientation="east", feeds=["x", "y"],
        mount_type="fixed", update_from_known=False)
    data = UVData.new(
        freq_array=150e6 + 1e5 * np.arange(3), polarization_array=np.array([-5, -6, -7, -8]), telescope=telescope,
        times=Time("2020-01-01T00:00:01").jd + 2 * np.arange(2) / 86400, integration_time=2.0, do_blt_outer=True,
        antpairs=[(i, j) for i in NUMBERS for j in NUMBERS if i <= j], empty=True)
    # pyuvdata's equation: V = exp(+j 2 pi uvw . s / lambda), where uvw points from the first antenna to the second.
    phases = np.exp(2j * np.pi * np.outer(data.uvw_array @ TOWARD, data.freq_array) / 299_792_458)
    data.data_array = phases[:, :, None] * SOURCE.conj()
    data.data_array[data.ant_1_array == data.ant_2_array, :, :2] += 1
    lost = (data.ant_1_array == 2) & (data.ant_2_array == 7)
    data.flag_array[:], data.nsample_array[:] = False, 1
    data.flag_array[lost, 1], data.data_array[lost, 1] = True, 1e6
    return data


with tempfile.TemporaryDirectory() as folder, zipfile.ZipFile(
        Path(__file__).with_name("visibilities.zip"), "w", zipfile.ZIP_DEFLATED) as archive:
    data = observation()
    data.history = ""
    data.write_uvh5(f"{folder}/drift.uvh5")
    data.phase(ra=4.0, dec=-0.9, cat_name="elsewhere")
    data.write_uvfits(f"{folder}/phased.uvfits")
    data.reorder_blts("baseline")
    data.conjugate_bls("ant2<ant1")
    data.reorder_freqs(channel_order="-freq")
    data.write_uvh5(f"{folder}/phased.uvh5", data_compression="gzip")
    other = data.copy()
    other.uvw_array, other.data_array = -other.uvw_array, 2 * other.data_array.conj()
    other.vis_units, other.pol_convention = "Jy", "avg"
    other.write_uvh5(f"{folder}/reversed-averaged.uvh5", run_check=False)
    data.polarization_array = np.array([-1, -2, -3, -4])
    data.write_uvh5(f"{folder}/circular.uvh5", run_check=False)
    data.polarization_array = np.array([-5, -6, -7, -8])
    data.time_array[:] = data.time_array[0]
    data.write_uvh5(f"{folder}/two-pointings.uvh5", run_check=False)
    for path in sorted(Path(folder).iterdir()):
        archive.write(path, path.name)
