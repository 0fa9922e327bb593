import json
import os
import subprocess

import numpy as np
import pytest
from astropy.coordinates import SkyCoord
from astropy.io import fits
from astropy.wcs import WCS
from casacore.tables import table
from conftest import documented, run
from scipy.ndimage import map_coordinates

from siml.ms.command import main
from siml.ms.reader import UNIX_EPOCH_S, MeasurementSet

AAVS3 = "ska-low/aavs3.ms.zip"


def picture(folder, result):
    return fits.getdata(folder / result["fits"])


def test_one_observation_gives_one_map_converted_sent_or_from_the_correlator(unpacked, recordings, kafka, tmp_path):
    unpacked(AAVS3, "aavs3.ms")
    run(tmp_path, documented("instruments.md", "siml-ms convert"))
    (converted,) = run(tmp_path, documented("instruments.md", "siml image aavs3.uvh5") + " --json")
    same = "--subtract Sun --json"
    run(tmp_path, documented("python.md", "siml-ms send").replace("localhost:9092", kafka))
    (sent,) = run(tmp_path, f"siml run --kafka {kafka} --topic aavs3 --array array.csv --until-end {same} --out sent")
    (own,) = run(tmp_path, f"siml image {recordings}/ska-low/correlation_burst_204_20240107_19437_0.hdf5 {same}"
                           f" --array {recordings}/ska-low/aavs3-antennas.txt --site=-26.704,116.67,360 --out own")

    for result in (converted, sent):
        assert (result["subtracted"][0]["name"], result["sources"][0]["name"]) == ("Sun", "Sgr A")
        assert (result["flagged"], result["snapshots"]) == (own["flagged"], pytest.approx(own["snapshots"], rel=0.2))
        difference = picture(tmp_path, result) - picture(tmp_path, own)
        assert np.nansum(difference ** 2) < 5e-3 ** 2 * np.nansum(picture(tmp_path, own) ** 2)


def test_matched_beam_is_wscleans_dirty_image(unpacked, tmp_path):
    unpacked(AAVS3, "aavs3.ms")
    assert main(["convert", str(tmp_path / "aavs3.ms"), str(tmp_path / "a.uvh5")]) == 0
    (ours,) = run(tmp_path, "siml image a.uvh5 --method mb --pixels 256 --json --out o")
    with table(str(tmp_path / "aavs3.ms"), readonly=False, ack=False) as rows:
        dead = np.isin(rows.getcol("ANTENNA1"), ours["flagged"]) | np.isin(rows.getcol("ANTENNA2"), ours["flagged"])
        rows.putcol("FLAG", rows.getcol("FLAG") | dead[:, None, None])
    subprocess.run(["wsclean", "-quiet", "-j", "1", "-size", "512", "512", "-scale", "0.16", "-weight", "natural",
                    "-use-wgridder", "-name", "peer", "aavs3.ms"], cwd=tmp_path, check=True, capture_output=True,
                   env={**os.environ, "OPENBLAS_NUM_THREADS": "1"})

    theirs, header = fits.getdata(tmp_path / "peer-dirty.fits", header=True)
    theirs, axes = theirs[0, 0], WCS(header).celestial
    row, column = np.unravel_index(np.argmax(theirs), theirs.shape)
    sun = SkyCoord(ours["sources"][0]["ra"], ours["sources"][0]["dec"], unit="deg")
    assert axes.pixel_to_world(column, row).separation(sun).deg < 0.2
    rows, columns = np.mgrid[16:496:5, 16:496:5]
    places = WCS(fits.getheader(tmp_path / ours["fits"])).world_to_pixel(axes.pixel_to_world(columns, rows))
    sampled = map_coordinates(np.nan_to_num(picture(tmp_path, ours)), places[::-1], order=3)
    # Ours adds XX and YY where WSClean averages them, and keeps the autocorrelations.
    count, powers = ours["sensors"], [p for k, p in enumerate(ours["sensor_power"]) if k not in ours["flagged"]]
    sampled = (count ** 2 * sampled - sum(powers)) / (2 * count * (count - 1))
    error = np.linalg.norm(sampled - theirs[rows, columns]) / np.linalg.norm(theirs[rows, columns])
    print(f"against WSClean: {error:.4f}")
    assert error < 0.01


def test_other_order_of_products_and_other_sign_are_followed(unpacked, recordings):
    path = unpacked("ovro-lwa/ovro-lwa.ms.zip", "ovro.ms")
    expected = json.loads((recordings / "ovro-lwa/expected.json").read_text())

    source = MeasurementSet(path, None)
    (integration,) = source

    assert (len(source.names), source.products, source.along_uvw) == (20, [-5, -6, -7, -8], False)
    assert integration.values.shape == (210, 109, 4)
    assert integration.middle_s + UNIX_EPOCH_S == pytest.approx(expected["first_time_mjd_s"], abs=1e-3)
    for cell in expected["cells"]:
        (row,) = np.flatnonzero((integration.first == cell["antenna1"]) & (integration.second == cell["antenna2"]))
        value = integration.values[row, cell["channel"], cell["correlation"]]
        assert abs(value) == pytest.approx(abs(cell["real"] + 1j * cell["imag"]), rel=1e-5)


def test_opposite_baselines_give_the_same_covariance(unpacked):
    path = unpacked(AAVS3, "a.ms")
    (before,) = MeasurementSet(path, None)
    with table(str(path), readonly=False, ack=False) as rows:
        rows.putcol("UVW", -rows.getcol("UVW"))
        rows.putcol("DATA", rows.getcol("DATA").conj())

    (after,) = MeasurementSet(path, None)

    np.testing.assert_allclose(after.values, before.values, rtol=1e-5)


@pytest.mark.parametrize("part, column, change, cause", [
    ("POLARIZATION", "CORR_TYPE", lambda codes: codes - 4, "Circular feeds"),
    ("", "ANTENNA2", lambda antennas: antennas // 2, "several pointings")])
def test_what_cannot_be_taken_is_refused_and_leaves_no_file(unpacked, tmp_path, capsys, part, column, change, cause):
    path = unpacked("ovro-lwa/ovro-lwa.ms.zip", "ovro.ms")
    with table(str(path / part), readonly=False, ack=False) as rows:
        rows.putcol(column, change(rows.getcol(column)))

    assert main(["convert", str(path), str(tmp_path / "a.uvh5")]) == 2

    assert cause in capsys.readouterr().err
    assert not list(tmp_path.glob("*uvh5*"))


def test_weights_of_single_channels_make_holes_there_alone(unpacked):
    path = unpacked("ovro-lwa/ovro-lwa.ms.zip", "ovro.ms")
    with table(str(path), readonly=False, ack=False) as rows:
        rows.putcol("WEIGHT", 0 * rows.getcol("WEIGHT"))
        rows.putcol("WEIGHT_SPECTRUM", np.ones((210, 109, 4)) * (np.arange(109) >= 60)[:, None])

    (integration,) = MeasurementSet(path, None)

    assert np.isfinite(integration.values).sum(axis=(0, 2)).tolist() == [0] * 60 + [840] * 49
