"""What sending and reading share."""

from collections.abc import Mapping
from typing import Any

from confluent_kafka import KafkaError, KafkaException

MAX_RECORD_BYTES = 96 << 20
PATIENCE_S = 15

Config = Mapping[str, str | int | bool]


class KafkaProblem(OSError):
    """Kafka cannot be reached, or has refused something."""


def partitions_of(client: Any, address: str, topic: str) -> list[int]:
    """None if the topic does not exist."""
    try:
        found = client.list_topics(topic, timeout=PATIENCE_S).topics[topic]
    except KafkaException as error:
        raise KafkaProblem(f"cannot reach a Kafka broker at {address}: {error.args[0].str()}") from error
    if found.error and found.error.code() == KafkaError.TOPIC_AUTHORIZATION_FAILED:
        raise KafkaProblem(f"Kafka refused access to the topic {topic}")
    return sorted(found.partitions)
