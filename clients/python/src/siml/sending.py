"""Sends NumPy arrays as observations."""

from datetime import datetime, timedelta, timezone
from typing import Any

import confluent_kafka
import numpy as np
from confluent_kafka.admin import AdminClient, NewTopic
from numpy.typing import ArrayLike, NDArray

from . import wire
from .kafka import MAX_RECORD_BYTES, PATIENCE_S, Config, KafkaProblem, partitions_of

Time = int | datetime | np.datetime64

_BLOCK_BYTES = 500_000
_BLOCK_S = 0.1
_FLOAT32, _FLOAT64 = 0, 3
_EPOCH = datetime(1970, 1, 1, tzinfo=timezone.utc)


class Producer:
    """Sends one array's data to a topic, which it creates if need be.

    A time is a datetime with a zone, a datetime64 in UTC, or whole nanoseconds since 1970. Leaving a `with` block waits
    for all records, and raises KafkaProblem if any was not delivered.
    """

    def __init__(self, address: str, topic: str, array: str = "array", config: Config | None = None) -> None:
        settings: dict[str, Any] = {"bootstrap.servers": address, "log_level": 2, **(config or {})}
        _create(AdminClient({**settings, "allow.auto.create.topics": False}), address, topic)
        self._topic, self._array = topic, array
        self._errors: list[str] = []
        self._client = confluent_kafka.Producer(
            {"message.max.bytes": MAX_RECORD_BYTES, "batch.size": 2 * _BLOCK_BYTES, "partitioner": "murmur2_random",
             **settings, "enable.idempotence": True, "acks": "all"})

    def send_snapshots(self, snapshots: ArrayLike, *, frequency_hz: float, rate_hz: float, time: Time) -> None:
        """Complex, N x L, or N x L x 2 for two polarisations."""
        data = np.asarray(snapshots)
        if not np.iscomplexobj(data) or data.ndim < 2 or data.shape[2:] not in ((), (2,)):
            raise ValueError(f"snapshots are complex, N x L or N x L x 2, but these are {data.dtype}, {data.shape}")
        record = self._record(time, frequency_hz, rate_hz, data.ndim == 3)
        self._send_blocks(record, record.snapshots, data.reshape(len(data), np.prod(data.shape[1:])))

    def send_time_samples(self, samples: ArrayLike, *, rate_hz: float, time: Time) -> None:
        """Real, N x L. Signed integers are scaled to a full scale of 1."""
        data = np.asarray(samples)
        if data.ndim != 2 or data.dtype.str[1:] not in ("i1", "i2", "i4", "f2", "f4", "f8"):
            raise ValueError(f"time samples are floats or signed integers of up to 32 bits, N x L, but these are "
                             f"{data.dtype}, {data.shape}")
        if data.dtype.kind == "i":
            data = data.astype(np.float32) / np.float32(2 ** (8 * data.itemsize - 1))
        record = self._record(time, 0, rate_hz, False)
        self._send_blocks(record, record.time_samples, data)

    def send_covariance(self, covariance: ArrayLike, *, frequency_hz: float, count: int, time: Time,
                        rate_hz: float | None = None, polarisations: int = 1) -> None:
        """The mean of y yᴴ over `count` snapshots. With two polarisations, its index is 2 * sensor + polarisation."""
        data = np.asarray(covariance)
        if polarisations not in (1, 2) or data.ndim != 2 or len(data) != data.shape[1] or len(data) % polarisations:
            raise ValueError(f"a covariance is L x L, or 2L x 2L with polarisations=2, but this is {data.shape}")
        if not count >= 1:
            raise ValueError(f"count must be 1 or more, but is {count}")
        record = self._record(time, frequency_hz, rate_hz, polarisations == 2)
        record.sensors, record.covariance.count = len(data), int(count)
        _fill(record.covariance.matrix, data.astype(np.result_type(data, np.complex64), copy=False))
        self._produce(record)

    def flush(self) -> None:
        """Waits until all is delivered."""
        self._client.flush()
        self._check()

    def __enter__(self) -> "Producer":
        return self

    def __exit__(self, *_: object) -> None:
        self.flush()

    def _record(self, time: Time, frequency_hz: float, rate_hz: float | None, both: bool) -> Any:
        if rate_hz is not None and not 0 < rate_hz < np.inf:
            raise ValueError(f"rate_hz must be above 0, but is {rate_hz}")
        return wire.Observation(array=self._array, frequency_hz=frequency_hz, rate_hz=rate_hz or 0,
                                stream="xy" if both else "", time_ns=_nanoseconds(time))

    def _send_blocks(self, record: Any, content: Any, rows: NDArray[Any]) -> None:
        start_ns, record.sensors = record.time_ns, rows.shape[1]
        step = max(1, min(int(_BLOCK_S * record.rate_hz), _BLOCK_BYTES // max(1, rows[:1].nbytes)))
        for first in range(0, len(rows), step):
            record.time_ns = start_ns + round(first * 1e9 / record.rate_hz)
            _fill(content, rows[first:first + step])
            self._produce(record)

    def _produce(self, record: Any) -> None:
        value = record.SerializeToString()
        while True:
            self._check()
            try:
                self._client.produce(self._topic, value, f"{self._array}/{record.frequency_hz}",
                                     on_delivery=self._delivered)
                self._client.poll(0)
                return
            except BufferError:
                self._client.poll(0.1)
            except confluent_kafka.KafkaException as error:
                self._errors.append(error.args[0].str())

    def _delivered(self, error: Any, _: object) -> None:
        if error:
            self._errors.append(error.str())

    def _check(self) -> None:
        errors, self._errors = self._errors, []
        if errors:
            raise KafkaProblem(f"{len(errors)} records were not delivered to {self._topic}: {errors[0]}")


def _fill(content: Any, data: NDArray[Any]) -> None:
    """Doubles stay doubles, since single precision loses the noise beside a very bright source."""
    double = data.real.itemsize > 4
    kind = ("<c16" if double else "<c8") if np.iscomplexobj(data) else ("<f8" if double else "<f4")
    content.encoding, content.data = _FLOAT64 if double else _FLOAT32, data.astype(kind, copy=False).tobytes()


def _nanoseconds(time: Time) -> int:
    if isinstance(time, np.datetime64) and not np.isnat(time):
        return int(time.astype("datetime64[ns]").astype(np.int64))
    if isinstance(time, datetime) and time.tzinfo:
        return (time - _EPOCH) // timedelta(microseconds=1) * 1000
    if isinstance(time, (int, np.integer)):
        return int(time)
    raise ValueError(f"time must be a datetime with a zone, a datetime64, or whole nanoseconds, but is {time!r}")


def _create(admin: AdminClient, address: str, topic: str) -> None:
    """With room for large covariances, or else as the cluster's policy allows."""
    if partitions_of(admin, address, topic):
        return
    for config in ({"max.message.bytes": str(MAX_RECORD_BYTES)}, {}):
        wanted = NewTopic(topic, -1, -1, config=config)
        error = admin.create_topics([wanted], request_timeout=PATIENCE_S)[topic].exception()
        if not error or error.args[0].code() == confluent_kafka.KafkaError.TOPIC_ALREADY_EXISTS:
            return
    raise KafkaProblem(f"cannot create the topic {topic}: {error.args[0].str()}")
