"""The command siml-ms."""

import argparse
import csv
import sys
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from ..sending import Producer

if TYPE_CHECKING:
    from .reader import MeasurementSet


def main(words: list[str] | None = None) -> int:
    options = _parser().parse_args(words)
    try:
        from . import reader, uvh5
    except ImportError as error:
        print(f"siml-ms: {error}. Install this package with its extra [ms].", file=sys.stderr)
        return 2
    try:
        source = reader.MeasurementSet(options.ms, options.column)
        if source.along_uvw is None:
            print("Its UVW does not show the phase sign, so CASA's is assumed. If the map is turned by 180°, give siml"
                  " --conjugate.", file=sys.stderr)
        count = uvh5.write(source, options.uvh5) if options.command == "convert" else _send(source, options)
    except (ValueError, RuntimeError, OSError) as error:
        print(f"siml-ms: {options.ms}: {error}.", file=sys.stderr)
        return 2
    print(f"Took {source.column}. Antennas: {len(source.names)}, channels: {len(source.frequencies_hz)}, "
          f"integrations: {count}.", file=sys.stderr)
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="siml-ms", description="Get a Measurement Set into SiML Stream.")
    commands = parser.add_subparsers(dest="command", required=True)
    convert = commands.add_parser("convert", help="write it as UVH5, for siml image and siml replay")
    send = commands.add_parser("send", help="send its covariances to Kafka")
    for command in (convert, send):
        command.add_argument("ms", type=Path)
        command.add_argument("--column", help="default: CORRECTED_DATA if it is there, else DATA")
    convert.add_argument("uvh5", type=Path)
    send.add_argument("--kafka", required=True, metavar="HOST:PORT")
    send.add_argument("--topic", required=True)
    send.add_argument("--name", default="array", help="the array's name in the job")
    send.add_argument("--save-array", type=Path, metavar="FILE", help="write the layout here, for siml run")
    send.add_argument("--kafka-property", action="append", default=[], metavar="KEY=VALUE", help="of librdkafka")
    return parser


def _send(source: "MeasurementSet", options: argparse.Namespace) -> int:
    if options.save_array:
        with open(options.save_array, "w", newline="", encoding="utf-8") as file:
            # A spreadsheet would run a name that starts like a formula. Blank space in front is read as nothing.
            rows = [(" " * name.startswith(tuple("=+-@")) + name, *place)
                    for name, place in zip(source.names, source.positions.tolist())]
            csv.writer(file).writerows([("name", "itrf_x", "itrf_y", "itrf_z"), *rows])
    count = 0
    config = {key: value for key, _, value in (text.partition("=") for text in options.kafka_property)}
    with Producer(options.kafka, options.topic, options.name, config) as producer:
        for count, each in enumerate(source, 1):
            if not each.exposure_s > 0:
                raise ValueError("its INTERVAL is not above 0")
            for matrix, hertz, width in zip(source.covariances(each), source.frequencies_hz, source.widths_hz):
                snapshots = max(1, round(each.exposure_s * width))
                if np.isfinite(matrix).any():
                    producer.send_covariance(
                        matrix, frequency_hz=hertz, count=snapshots, rate_hz=snapshots / each.exposure_s,
                        time=round((each.middle_s - each.exposure_s / 2) * 1e6) * 1000,
                        polarisations=len(matrix) // len(source.names))
    return count
