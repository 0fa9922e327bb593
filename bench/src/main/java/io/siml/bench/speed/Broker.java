package io.siml.bench.speed;

import io.siml.core.observation.Channel;
import io.siml.core.observation.Observation;
import io.siml.ingest.kafka.KafkaAccess;
import io.siml.ingest.wire.ObservationCodec;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Future;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** The product's own broker, with topics that hold a backlog. */
final class Broker implements AutoCloseable {
    final KafkaAccess access;

    private final Product process;

    Broker(Path folder) throws IOException {
        process = new Product(folder, List.of(), "-Xmx1g", "broker --port 0 --data kafka");
        access = KafkaAccess.at(process.awaitSaying("ready at ([\\d.:]+\\d)"));
    }

    /** The start of a command that images the topic. */
    String run(String topic) {
        return "run --kafka " + access + " --topic " + topic + " --group " + UUID.randomUUID() + " ";
    }

    /** Frequencies lie a hertz apart. */
    void fill(String topic, Instrument instrument, int seconds, int frequencies, int snapshotsPerRecord)
            throws Exception {
        fill(
                topic,
                Math.min(2, frequencies),
                seconds,
                second -> IntStream.range(0, frequencies)
                        .boxed()
                        .flatMap(k ->
                                instrument
                                        .window(Instrument.FREQUENCY_HZ + k, second)
                                        .cutInto(snapshotsPerRecord)
                                        .stream())
                        .toList());
    }

    /** Frequencies take the partitions in turn. */
    void fill(String topic, int partitions, int seconds, IntFunction<List<Observation>> records) throws Exception {
        Map<Channel, Integer> turns = new HashMap<>();
        try (Admin admin = Admin.create(access.clientProperties(Map.of()));
                KafkaProducer<byte[], byte[]> producer = new KafkaProducer<>(
                        new KafkaAccess(access.bootstrapServers(), Map.of("batch.size", "500000")).producerProperties(),
                        new ByteArraySerializer(),
                        new ByteArraySerializer())) {
            // One backlog at a time, so that it fits the page cache.
            admin.deleteTopics(admin.listTopics().names().get()).all().get();
            admin.createTopics(List.of(new NewTopic(topic, partitions, (short) 1)))
                    .all()
                    .get();
            for (int second = 0; second < seconds; second++) {
                List<Future<?>> sent = new ArrayList<>();
                for (Observation block : records.apply(second)) {
                    turns.putIfAbsent(block.stamp().channel(), turns.size() % partitions);
                    sent.add(producer.send(new ProducerRecord<>(
                            topic, turns.get(block.stamp().channel()), null, ObservationCodec.encode(block))));
                }
                producer.flush();
                for (Future<?> record : sent) {
                    record.get();
                }
            }
        }
        // Or the system would write the backlog to disk during the measurement.
        new ProcessBuilder("sync").start().waitFor();
    }

    @Override
    public void close() {
        process.close();
    }
}
