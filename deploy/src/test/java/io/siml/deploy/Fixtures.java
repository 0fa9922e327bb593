package io.siml.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.siml.core.Scenes;
import io.siml.core.array.Layout;
import io.siml.core.array.Vector3;
import io.siml.core.observation.Channel;
import io.siml.core.observation.Samples;
import io.siml.core.observation.SnapshotBlock;
import io.siml.core.observation.Stamp;
import io.siml.ingest.kafka.KafkaAccess;
import io.siml.ingest.kafka.Topics;
import io.siml.ingest.numeric.NpyWriter;
import io.siml.ingest.table.LayoutCsv;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.IntStream;
import nom.tam.fits.Fits;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** Files and topics as tests make and read them. */
final class Fixtures {
    static final Layout LAYOUT = Scenes.disc(16, 4, 0.3, 1);
    static final Vector3 SOURCE = Vector3.toward(75, 50);

    static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    private Fixtures() {}

    static Path layout(Path folder) {
        Path file = folder.resolve("array.csv");
        LayoutCsv.write(LAYOUT, file);
        return file;
    }

    static SnapshotBlock sky(Channel channel, long startNanos, double rateHz, int count, long seed) {
        double[] exact = Scenes.snapshots(LAYOUT, List.of(new Scenes.Source(SOURCE, 1)), 1, count, seed).data;
        float[] parts = new float[exact.length];
        IntStream.range(0, parts.length).forEach(i -> parts[i] = (float) exact[i]);
        return new SnapshotBlock(new Stamp(channel, "", startNanos, rateHz), LAYOUT.size(), Samples.of(parts));
    }

    static Path recording(Path file, SnapshotBlock block) throws IOException {
        try (NpyWriter writer = new NpyWriter(file, block.sensors())) {
            writer.append(block);
        }
        return file;
    }

    static Vector3 brightest(JsonNode result) {
        return direction(result.get("peaks").get(0));
    }

    static Vector3 direction(JsonNode peak) {
        return Vector3.toward(peak.get("az").asDouble(), peak.get("el").asDouble());
    }

    static float[] map(Path folder, JsonNode result) throws IOException {
        try (Fits fits = new Fits(folder.resolve(result.get("fits").asText()).toFile())) {
            float[][] rows = (float[][]) fits.getHDU(0).getKernel();
            FloatBuffer all = FloatBuffer.allocate(rows.length * rows[0].length);
            Arrays.stream(rows).forEach(all::put);
            return all.array();
        }
    }

    static KafkaProducer<byte[], byte[]> producer(String address, Map<String, String> settings) {
        return new KafkaProducer<>(
                new KafkaAccess(address, settings).producerProperties(),
                new ByteArraySerializer(),
                new ByteArraySerializer());
    }

    static List<ConsumerRecord<byte[], byte[]>> committed(String address, String topic) {
        return committed(KafkaAccess.at(address), topic);
    }

    static List<ConsumerRecord<byte[], byte[]>> committed(KafkaAccess access, String topic) {
        Properties properties =
                access.clientProperties(Map.of("isolation.level", "read_committed", "fetch.max.wait.ms", "50"));
        try (KafkaConsumer<byte[], byte[]> consumer =
                        new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
                Topics topics = new Topics(access)) {
            // Up to the written end, because a commit's markers land a moment after it returns.
            Map<Integer, Long> ends = topics.writtenEnds(topic).join();
            consumer.assign(ends.keySet().stream()
                    .map(partition -> new TopicPartition(topic, partition))
                    .toList());
            consumer.seekToBeginning(consumer.assignment());
            List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
            long deadline = System.nanoTime() + Invocation.PATIENCE.toNanos();
            while (consumer.assignment().stream()
                    .anyMatch(each -> consumer.position(each) < ends.get(each.partition()))) {
                if (System.nanoTime() > deadline) {
                    throw new TimeoutException("A transaction stays open in " + topic);
                }
                consumer.poll(Duration.ofMillis(50)).forEach(records::add);
            }
            return records;
        }
    }

    static String header(ConsumerRecord<byte[], byte[]> record, String name) {
        return new String(record.headers().lastHeader(name).value(), UTF_8);
    }

    static HttpResponse<String> get(String url, String... headers) throws Exception {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url)).timeout(Invocation.PATIENCE);
        return HTTP.send(
                (headers.length > 0 ? request.headers(headers) : request).build(),
                HttpResponse.BodyHandlers.ofString());
    }

    static JsonNode json(String url) throws Exception {
        return Invocation.parse(get(url).body());
    }

    /** A metric without labels, or 0 before it exists. */
    static double metric(String url, String name) throws Exception {
        return get(url + "metrics")
                .body()
                .lines()
                .filter(line -> line.startsWith(name + " "))
                .mapToDouble(line -> Double.parseDouble(line.substring(name.length())))
                .sum();
    }
}
