package io.siml.deploy.job;

import io.siml.core.InputException;
import io.siml.ingest.deadletter.DeadLetterTopic;
import io.siml.ingest.kafka.KafkaAccess;
import io.siml.ingest.kafka.RecordLimit;
import io.siml.ingest.kafka.Topics;
import io.siml.ingest.kafka.TransactionalSink;
import io.siml.ingest.kafka.Written;
import io.siml.sinks.wire.AlertTopic;
import io.siml.sinks.wire.ResultTopic;
import java.util.Map;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.slf4j.LoggerFactory;

/** Creates the topics that the job writes, and makes their sinks. */
record Outputs(JobSettings settings, Topics kafka, EarlierOutput.Held held) {
    ResultTopic results() {
        String topic = settings.topics().results();
        kafka.ensure(topic, Map.of());
        long largest = settings.arrays().values().stream()
                .mapToLong(ResultTopic::recordBytes)
                .max()
                .orElse(0);
        int limit = RecordLimit.of(
                kafka, access(), topic, largest, settings.topics().transactionalIdPrefix() + ":probe");
        settings.arrays().forEach((name, setup) -> {
            String fault =
                    "topic " + topic + " takes records of " + limit + " bytes, but a result of '" + name + "' needs ";
            if (ResultTopic.bytesWithoutMaps(setup) > limit) {
                throw new InputException(fault + ResultTopic.bytesWithoutMaps(setup)
                        + " even without its map. Raise its max.message.bytes, or lower --peaks.");
            }
            if (ResultTopic.recordBytes(setup) > limit) {
                LoggerFactory.getLogger(Outputs.class)
                        .warn(
                                "The {}{}. So its records go without their maps, which {}. Raise its"
                                        + " max.message.bytes, or lower --pixels.",
                                fault,
                                ResultTopic.recordBytes(setup),
                                settings.destinations().archive().isPresent()
                                        ? "only the archive has"
                                        : "are lost unless you give --out");
            }
        });
        return new ResultTopic(topic, settings.arrays(), limit, format -> sink(topic, format, held.results()));
    }

    AlertTopic alerts() {
        String topic = settings.topics().alerts();
        kafka.ensure(topic, Map.of());
        return new AlertTopic(topic, format -> sink(topic, format, held.alerts()));
    }

    DeadLetterTopic deadLetters() {
        String topic = settings.topics().deadLetters();
        kafka.ensure(topic, Map.of());
        return new DeadLetterTopic(
                access(),
                topic,
                settings.topics().transactionalIdPrefixFor(topic),
                RecordLimit.of(kafka, access(), topic),
                held.deadLetters());
    }

    private KafkaAccess access() {
        return settings.input().access();
    }

    private <T> Sink<T> sink(String topic, KafkaRecordSerializationSchema<T> format, Written written) {
        return new TransactionalSink<>(
                access(), topic, settings.topics().transactionalIdPrefixFor(topic), format, written);
    }
}
