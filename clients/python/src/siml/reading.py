"""Reads the job's topics. Only committed records are read, so each comes once."""

import uuid
from collections.abc import Iterator

from confluent_kafka import OFFSET_BEGINNING, Consumer, KafkaError, TopicPartition

from . import wire
from .kafka import PATIENCE_S, Config, KafkaProblem, partitions_of
from .records import Alert, Result, alert_of, result_of


def read_results(address: str, topic: str, *, follow: bool = False, earlier: bool = True,
                 config: Config | None = None) -> Iterator[Result]:
    """The results in a topic such as `snapshots.results`.

    With `follow` it goes on with new ones for ever, and without `earlier` it passes over those that are there.
    """
    return (result_of(wire.Result.FromString(value)) for value in _values(address, topic, follow, earlier, config))


def read_alerts(address: str, topic: str, *, follow: bool = False, earlier: bool = True,
                config: Config | None = None) -> Iterator[Alert]:
    """The alerts in a topic such as `snapshots.alerts`, with the options of read_results."""
    return (alert_of(wire.Alert.FromString(value)) for value in _values(address, topic, follow, earlier, config))


def _values(address: str, topic: str, follow: bool, earlier: bool, config: Config | None) -> Iterator[bytes]:
    consumer = Consumer(
        {"bootstrap.servers": address, "group.id": f"siml-reader-{uuid.uuid4()}", "log_level": 2, **(config or {}),
         "isolation.level": "read_committed", "enable.auto.commit": False, "enable.partition.eof": True,
         "auto.offset.reset": "error", "allow.auto.create.topics": False})
    try:
        partitions = [TopicPartition(topic, each, OFFSET_BEGINNING) for each in partitions_of(consumer, address, topic)]
        if not partitions:
            raise KafkaProblem(f"there is no topic {topic} at {address}; the job creates it when it starts")
        # The end is found now, and not at the first record, so that nothing in between is passed over.
        for each in [] if earlier else partitions:
            each.offset = consumer.get_watermark_offsets(each, timeout=PATIENCE_S)[1]
        consumer.assign(partitions)
    except BaseException:
        consumer.close()
        raise
    return _follow(consumer, address, topic, {each.partition for each in partitions}, follow)


def _follow(consumer: Consumer, address: str, topic: str, unread: set[int], follow: bool) -> Iterator[bytes]:
    try:
        while follow or unread:
            record = consumer.poll(0.5)
            if record is None:
                if not follow:
                    partitions_of(consumer, address, topic)  # raises if the broker has gone
            elif not record.error():
                yield record.value()
            elif record.error().code() == KafkaError._PARTITION_EOF:
                unread.discard(record.partition())
            else:
                raise KafkaProblem(f"cannot read {topic}: {record.error().str()}")
    finally:
        consumer.close()
