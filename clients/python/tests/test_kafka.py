import dataclasses
import itertools
import re
import socket
import subprocess
from datetime import datetime
from importlib import resources

import numpy as np
import pytest
from astropy.io import fits
from astropy.wcs import WCS
from conftest import ROOT, run

import siml
from siml import kafka as shared, wire

START = np.datetime64("2026-03-01T12:00:00")


def steering(positions, az, el, wavelength):
    az, el = np.radians([az, el])
    return np.exp(2j * np.pi * positions @ [np.cos(el) * np.sin(az), np.cos(el) * np.cos(az), np.sin(el)] / wavelength)


def layout(folder, reach):
    positions = np.c_[np.random.default_rng(1).uniform(-reach, reach, (24, 2)), np.zeros(24)]
    np.savetxt(folder / "array.csv", positions, delimiter=",", header="east,north,up", comments="")
    return positions


def test_the_manuals_program_sends_snapshots_and_reads_their_maps(kafka, tmp_path, monkeypatch, capsys):
    sending, reading = re.findall(r"(?s)```python\n(.*?)```", (ROOT / "docs/python.md").read_text())
    monkeypatch.chdir(tmp_path)
    run(tmp_path, "siml simulate sky.npy --for 2s --save-array array.csv --source az=120,el=50")

    exec(sending.replace("localhost:9092", kafka), {})
    printed = run(tmp_path, f"siml run --kafka {kafka} --topic snapshots --array array.csv --until-end --json --out o")
    exec(reading.replace("localhost:9092", kafka), {})

    results = list(siml.read_results(kafka, "snapshots.results"))
    assert sum(result.snapshots for result in results) == 4000
    assert len(capsys.readouterr().out.splitlines()) >= len(results) == len(printed)
    fullest = max(results, key=lambda result: result.snapshots)
    assert (fullest.sources[0].az, fullest.sources[0].el) == pytest.approx((120, 50), abs=0.3)
    assert (fullest.grid["kind"], fullest.problem, fullest.positions.shape) == ("sky", None, (96, 3))
    np.testing.assert_array_equal(fullest.map, fits.getdata(tmp_path / fullest.fits))


def test_polarised_covariances_give_stokes_maps_and_a_dead_sensor_an_alert(kafka, tmp_path):
    beam = steering(layout(tmp_path, 4), 0, 60, 1)
    sky = np.kron(np.outer(beam, beam.conj()), np.array([[1.2, -0.3 + 0.5j], [-0.3 - 0.5j, 0.8]]) / 2) + np.eye(48)
    sky[6:8], sky[:, 6:8] = 0, 0
    with siml.Producer(kafka, "both") as producer:
        for second in range(4):
            producer.send_covariance(sky, frequency_hz=299_792_458, count=100_000, rate_hz=100_000,
                                     time=START + second, polarisations=2)

    siml.Producer(kafka, "both.results")
    later = siml.read_results(kafka, "both.results", earlier=False, follow=True)
    run(tmp_path, f"siml run --kafka {kafka} --topic both --array array.csv --until-end --stokes I,Q,U,V --out o"
                  " --site=52,6,0")

    *_, last = itertools.islice(later, 4)
    wanted = {"I": 1, "Q": 0.2, "U": -0.3, "V": 0.5}
    assert (last.start, last.flagged) == (START + 3, [3])
    assert last.sources[0].stokes == pytest.approx(wanted, abs=0.03)
    row, column = np.unravel_index(np.nanargmax(last.map), last.map.shape)
    assert {k: plane[row, column] / last.map[row, column] for k, plane in last.stokes.items()} == pytest.approx(
        wanted, abs=0.03)
    cube, header = fits.getdata(tmp_path / last.fits, header=True)
    ra, dec, hertz, parameter = WCS(header).wcs_pix2world(column, row, 0, 3, 0)
    assert (ra, dec) == pytest.approx((last.sources[0].ra, last.sources[0].dec), abs=1)
    assert (hertz, parameter) == pytest.approx((299_792_458, 4))
    np.testing.assert_array_equal(cube[3, 0], last.stokes["V"])
    assert ("sensor", "3", None) in [(a.kind, a.subject, a.cleared) for a in siml.read_alerts(kafka, "both.alerts")]


def test_integer_sound_is_heard_at_its_level(kafka, tmp_path):
    beam = steering(layout(tmp_path, 0.3), 250, 40, 343 / 2000)
    tone = 0.5 * np.real(np.exp(2j * np.pi * 2000 * np.arange(16_000) / 16_000)[:, None] * beam)
    sound = np.round(32768 * tone + np.random.default_rng(2).normal(0, 300, tone.shape)).astype(np.int16)
    with siml.Producer(kafka, "sound") as producer:
        producer.send_time_samples(sound, rate_hz=16_000, time=START)

    (result,) = run(tmp_path, f"siml run --kafka {kafka} --topic sound --array array.csv --until-end --json"
                              " --speed 343 --band 1900,2100")

    assert [result["sources"][0][key] for key in ("az", "el", "level_db")] == pytest.approx([250, 40, -9.03], abs=0.5)


@pytest.mark.parametrize("change, cause", [
    ({"snapshots": np.ones((3, 4))}, "complex"), ({"snapshots": np.ones(4, complex)}, "N x L"),
    ({"time": 1.7e9}, "whole nanoseconds"), ({"time": datetime(2026, 1, 1)}, "zone"), ({"rate_hz": 0}, "rate_hz")])
def test_what_would_be_misread_is_refused(kafka, change, cause):
    arguments = {"snapshots": np.ones((3, 4), complex), "frequency_hz": 1e6, "rate_hz": 10, "time": START, **change}
    with pytest.raises(ValueError, match=cause):
        siml.Producer(kafka, "refused").send_snapshots(**arguments)


def test_nothing_is_lost_silently(kafka, monkeypatch):
    with pytest.raises(siml.KafkaProblem, match="no topic"):
        list(siml.read_results(kafka, "absent"))
    with pytest.raises(siml.KafkaProblem, match="not delivered"):
        with siml.Producer(kafka, "small", config={"message.max.bytes": 1000}) as producer:
            producer.send_covariance(np.eye(100), frequency_hz=1e6, count=10, time=START)
    monkeypatch.setattr(shared, "PATIENCE_S", 1)
    with socket.create_server(("127.0.0.1", 0)) as mute, pytest.raises(siml.KafkaProblem, match="cannot reach"):
        siml.Producer(f"127.0.0.1:{mute.getsockname()[1]}", "t")


def test_the_package_has_every_field_of_the_wire_format(tmp_path):
    subprocess.run([ROOT / "clients/python/update-wire", tmp_path / "now"], check=True)
    assert (resources.files("siml") / "wire.binpb").read_bytes() == (tmp_path / "now").read_bytes()
    parts = wire.Result.DESCRIPTOR.fields_by_name
    for kind, declared in [(siml.Result, wire.Result.DESCRIPTOR), (siml.Alert, wire.Alert.DESCRIPTOR),
                           (siml.Source, parts["sources"].message_type), (siml.Source, parts["peaks"].message_type)]:
        wanted = {name.removesuffix("_ns") for name in declared.fields_by_name}
        assert wanted - {"stokes_maps", "layout", "acknowledged"} <= {field.name for field in dataclasses.fields(kind)}
