"""Reads a Measurement Set one integration at a time, turned back to the zenith and in the product's phase sign."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from casacore.tables import table, taql
from numpy.typing import NDArray

LIGHT = 299_792_458.0
UNIX_EPOCH_S = 40_587 * 86_400.0
# casacore's codes of I, XX, XY, YX and YY, as AIPS has them.
PRODUCTS = {1: 1, 9: -5, 10: -7, 11: -8, 12: -6}


class Integration(NamedTuple):
    """One row for each baseline. `values` is S[first, second] by row, channel and product, and NaN where flagged."""

    middle_s: float
    exposure_s: float
    first: NDArray[np.int64]
    second: NDArray[np.int64]
    values: NDArray[np.complex64]


class MeasurementSet:
    """Its antennas are those that have data, and its channels those of all spectral windows in turn."""

    def __init__(self, path: Path, column: str | None) -> None:
        if not (path / "table.dat").is_file():
            raise ValueError("this is no Measurement Set, which is a folder with a table.dat. Unpack it if need be")
        self._main = table(str(path), ack=False)
        self.column = column or ("CORRECTED_DATA" if "CORRECTED_DATA" in self._main.colnames() else "DATA")
        if self.column not in self._main.colnames() or not self._main.nrows():
            raise ValueError(f"it has no data in the column {self.column}")
        scale = self._main.getcolkeywords("TIME").get("MEASINFO", {}).get("Ref", "UTC")
        if scale != "UTC":
            raise ValueError(f"its times are in {scale}, and only UTC is read")
        self._antennas = np.union1d(self._distinct("ANTENNA1"), self._distinct("ANTENNA2"))
        self.positions = self._part("ANTENNA").getcol("POSITION")[self._antennas]
        self.names = [str(name) for name in np.array(self._part("ANTENNA").getcol("NAME"))[self._antennas]]
        self._read_setups()
        self.along_uvw = self._points_to_first()

    def _part(self, name: str) -> Any:
        return table(self._main.getkeyword(name), ack=False)

    def _distinct(self, column: str) -> NDArray[np.int64]:
        return np.sort(taql(f"SELECT DISTINCT {column} FROM $1", tables=[self._main]).getcol(column))

    def _read_setups(self) -> None:
        described, windows = self._part("DATA_DESCRIPTION"), self._part("SPECTRAL_WINDOW")
        self._channels: dict[int, slice] = {}
        self.frequencies_hz, self.widths_hz = np.zeros(0), np.zeros(0)
        kinds = set()
        for setup in self._distinct("DATA_DESC_ID").tolist():
            window, before = described.getcell("SPECTRAL_WINDOW_ID", setup), len(self.frequencies_hz)
            self.frequencies_hz = np.r_[self.frequencies_hz, windows.getcell("CHAN_FREQ", window)]
            self.widths_hz = np.r_[self.widths_hz, np.abs(windows.getcell("CHAN_WIDTH", window))]
            self._channels[setup] = slice(before, len(self.frequencies_hz))
            feeds = described.getcell("POLARIZATION_ID", setup)
            kinds.add(tuple(self._part("POLARIZATION").getcell("CORR_TYPE", feeds)))
        if len(kinds) > 1 or len(set(self.frequencies_hz)) < len(self.frequencies_hz):
            raise ValueError("its spectral windows overlap, or differ in their polarisations. Split it first")
        codes = kinds.pop()
        self._products = [k for k, code in enumerate(codes) if code in PRODUCTS]
        self.products = [PRODUCTS[codes[k]] for k in self._products]
        if not {1, -5, -6} & set(self.products):
            raise ValueError("it has none of XX, YY and I. Circular feeds (RR, LL) are not converted")

    def _points_to_first(self) -> bool | None:
        """Whether UVW is r_first − r_second, which writers disagree on. None if the baselines do not tell.

        The phase's sign follows UVW's. A baseline's part along the pole is v cos δ + w sin δ, at any time.
        """
        rows = min(self._main.nrows(), 100_000)
        first, second, field, uvw = (self._main.getcol(name, 0, rows)
                                     for name in ("ANTENNA1", "ANTENNA2", "FIELD_ID", "UVW"))
        dec = self._part("FIELD").getcol("PHASE_DIR")[field, 0, 1]
        along = self._part("ANTENNA").getcol("POSITION")[:, 2]
        placed, stated = along[first] - along[second], uvw[:, 1] * np.cos(dec) + uvw[:, 2] * np.sin(dec)
        agreement = float(placed @ stated)
        return agreement > 0 if abs(agreement) > 0.45 * (placed @ placed + stated @ stated) else None

    def __iter__(self) -> Iterator[Integration]:
        for rows in self._main.iter("TIME"):
            yield self._integration(rows)

    def _integration(self, rows: Any) -> Integration:
        size = len(self._antennas)
        first, second = (np.searchsorted(self._antennas, rows.getcol(name)) for name in ("ANTENNA1", "ANTENNA2"))
        pairs, places = np.unique(first * size + second, return_inverse=True)
        values = np.full((len(pairs), len(self.frequencies_hz), len(self.products)), np.nan, np.complex64)
        setups = rows.getcol("DATA_DESC_ID")
        for setup in np.unique(setups).tolist():
            own = np.flatnonzero(setups == setup)
            if len(np.unique(places[own])) < len(own):
                raise ValueError("a baseline occurs twice at one time, as with several pointings. Split it first")
            values[places[own], self._channels[setup]] = self._values(rows.selectrows(own), self._channels[setup])
        exposure = float(np.median(rows.getcol("EXPOSURE"))) or float(np.median(rows.getcol("INTERVAL")))
        return Integration(rows.getcell("TIME", 0) - UNIX_EPOCH_S, exposure, pairs // size, pairs % size, values)

    def _values(self, rows: Any, channels: slice) -> NDArray[np.complex64]:
        turns = rows.getcol("UVW")[:, 2, None, None] * self.frequencies_hz[channels, None] / LIGHT
        values = rows.getcol(self.column) * np.exp(2j * np.pi * turns).astype(np.complex64)
        by_channel = "WEIGHT_SPECTRUM" in rows.colnames() and rows.iscelldefined("WEIGHT_SPECTRUM", 0)
        weights = rows.getcol("WEIGHT_SPECTRUM") if by_channel else rows.getcol("WEIGHT")[:, None]
        values[rows.getcol("FLAG") | rows.getcol("FLAG_ROW")[:, None, None] | (weights <= 0)] = np.nan
        return (values.conj() if self.along_uvw is False else values)[:, :, self._products]

    def covariances(self, integration: Integration) -> Iterator[NDArray[np.complex64]]:
        """One for each channel, of 2L x 2L if it has XX and YY. What is missing is NaN."""
        both = {-5, -6} <= set(self.products)
        alone = next(code for code in self.products if code in (1, -5, -6))
        slots = {-5: (0, 0), -7: (0, 1), -8: (1, 0), -6: (1, 1)} if both else {alone: (0, 0)}
        step = 2 if both else 1
        for values in integration.values.transpose(1, 2, 0):
            matrix = np.full((step * len(self.names),) * 2, np.nan, np.complex64)
            for code, product in zip(self.products, values):
                if code in slots:
                    known = np.isfinite(product)
                    row = step * integration.first[known] + slots[code][0]
                    column = step * integration.second[known] + slots[code][1]
                    product = np.where(row == column, product[known].real, product[known])
                    matrix[row, column], matrix[column, row] = product, product.conj()
            yield matrix
