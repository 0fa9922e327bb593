"""Results and alerts as plain objects. Their fields are those of the JSON; one that does not apply is None or empty."""

from dataclasses import dataclass, field, fields
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

T = TypeVar("T")


@dataclass(frozen=True, kw_only=True)
class Source:
    """A source, a peak, or a watched or subtracted place."""

    az: float | None
    el: float | None
    l: float | None  # noqa: E741
    m: float | None
    x: float | None
    y: float | None
    z: float | None
    ra: float | None
    dec: float | None
    name: str | None
    track: int | None
    value: float | None
    power: float | None
    power_error: float | None
    position_error: float | None
    level_db: float | None
    coherence: float | None
    stokes: dict[str, float]


@dataclass(frozen=True, kw_only=True)
class DataWarning:
    kind: str
    message: str
    sensors: list[int]


@dataclass(frozen=True, kw_only=True)
class Selfcal:
    sources: list[str]
    age_s: float
    residual: float


@dataclass(frozen=True, kw_only=True, eq=False)
class Result:
    """One window. A map's rows run from the bottom up, as in its FITS file, and `grid` says where its pixels lie."""

    array: str
    frequency_hz: float
    band: str | None
    low_hz: float | None
    high_hz: float | None
    start: np.datetime64
    end: np.datetime64
    snapshots: int
    fill: float | None
    blanked: int
    channels: int | None
    sensors: int
    flagged: list[int]
    flag_reasons: list[str]
    method: str
    sieve: int | None
    compact: bool
    noise: float | None
    noise_floor: float | None
    eigensolver: str | None
    loading: float | None
    rounds: int | None
    sources: list[Source]
    peaks: list[Source] = field(repr=False)
    watched: list[Source]
    subtracted: list[Source]
    selfcal: Selfcal | None
    warnings: list[DataWarning]
    calibration: str | None
    problem: str | None
    fits: str | None
    grid: dict[str, float | str]
    stokes: dict[str, NDArray[np.float32]] = field(repr=False)
    map: NDArray[np.float32] | None = field(repr=False)
    coherence: NDArray[np.float32] | None = field(repr=False)
    significance: NDArray[np.float32] | None = field(repr=False)
    positions: NDArray[np.float64] = field(repr=False)
    sensor_power: NDArray[np.float64] = field(repr=False)
    sensor_floor: NDArray[np.float64] = field(repr=False)
    sensor_noise: NDArray[np.float64] = field(repr=False)
    sensor_gain: NDArray[np.float64] = field(repr=False)
    sensor_phase: NDArray[np.float64] = field(repr=False)
    bic: NDArray[np.float64] = field(repr=False)
    eigenvalues: NDArray[np.float64] = field(repr=False)


@dataclass(frozen=True, kw_only=True)
class Alert:
    """It comes once when it is raised, and once more with `cleared`."""

    id: str
    array: str
    frequency_hz: float | None
    kind: str
    subject: str
    raised: np.datetime64
    message: str
    cleared: np.datetime64 | None
    cleared_message: str | None
    az: float | None
    el: float | None
    x: float | None
    y: float | None
    z: float | None
    sigma: float | None
    low_hz: float | None
    high_hz: float | None
    name: str | None


def result_of(message: Any) -> Result:
    own = _map(message, "map")
    others = [_pixels(each) for each in message.stokes_maps]
    planes = ([own] if own is not None and "I" in message.stokes else []) + others
    kind = message.map.WhichOneof("grid")
    return _copy(
        Result, message, map=own, coherence=_map(message, "coherence"), significance=_map(message, "significance"),
        stokes={} if own is None else dict(zip(message.stokes, planes)),
        grid={"kind": kind, **_numbers(getattr(message.map, kind))} if kind else {},
        positions=np.array([(each.east, each.north, each.up) for each in message.layout]).reshape(-1, 3),
        selfcal=_copy(Selfcal, message.selfcal) if message.HasField("selfcal") else None,
        warnings=[_copy(DataWarning, each) for each in message.warnings],
        **{name: [_source(each) for each in getattr(message, name)]
           for name in ("sources", "peaks", "watched", "subtracted")})


def alert_of(message: Any) -> Alert:
    return _copy(Alert, message)


def _source(message: Any) -> Source:
    parameters = message.stokes.ListFields() if hasattr(message, "stokes") else []
    return _copy(Source, message, stokes={parameter.name: value for parameter, value in parameters})


def _numbers(message: Any) -> dict[str, float]:
    return {name: getattr(message, name) for name in message.DESCRIPTOR.fields_by_name}


def _map(message: Any, name: str) -> NDArray[np.float32] | None:
    return _pixels(getattr(message, name)) if message.HasField(name) else None


def _pixels(message: Any) -> NDArray[np.float32]:
    return np.fromiter(message.values, np.float32, len(message.values)).reshape(message.rows, message.columns)


def _copy(kind: type[T], message: Any, **given: Any) -> T:
    wanted: Any = kind
    return kind(**{each.name: given[each.name] if each.name in given else _value(message, each.name)
                   for each in fields(wanted)})


def _value(message: Any, name: str) -> Any:
    declared = message.DESCRIPTOR.fields_by_name
    if name + "_ns" in declared:
        nanoseconds = _value(message, name + "_ns")
        return None if nanoseconds is None else np.datetime64(nanoseconds, "ns")
    if name not in declared or (declared[name].containing_oneof and not message.HasField(name)):
        return None
    value = getattr(message, name)
    if isinstance(value, (str, int, float)):
        return value
    return np.array(list(value), float) if declared[name].type == declared[name].TYPE_DOUBLE else list(value)
