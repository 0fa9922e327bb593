package io.siml.ingest.kafka;

import io.siml.core.InputException;
import io.siml.ingest.wire.ObservationCodec;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.slf4j.LoggerFactory;

/**
 * How to reach a Kafka cluster.
 *
 * @param overrides client properties, such as those for SASL and TLS; they win over the product's own
 */
public record KafkaAccess(String bootstrapServers, Map<String, String> overrides) implements Serializable {
    /** Topics that the product creates take records up to this size, since maps and covariances outgrow 1 MiB. */
    static final int MAX_RECORD_BYTES = ObservationCodec.MAX_BYTES;

    /** What the guarantees need, or what each client must have to itself, as a pattern for the harmless values. */
    private static final Map<String, String> FIXED = Map.ofEntries(
            Map.entry("group.id", ""),
            Map.entry("group.instance.id", ""),
            Map.entry("transactional.id", ""),
            Map.entry("auto.offset.reset", "none"),
            Map.entry("enable.auto.commit", "false"),
            Map.entry("isolation.level", "read_committed"),
            Map.entry("allow.auto.create.topics", "false"),
            Map.entry("acks", "all|-1"),
            Map.entry("enable.idempotence", "true"),
            Map.entry("retries", "2147483647"),
            Map.entry("max.in.flight.requests.per.connection", "1"),
            Map.entry("partitioner.ignore.keys", "false"),
            Map.entry("partitioner.class", ""),
            Map.entry("partition.discovery.interval.ms", ""),
            Map.entry("key.serializer", ".*\\.ByteArraySerializer"),
            Map.entry("value.serializer", ".*\\.ByteArraySerializer"),
            Map.entry("key.deserializer", ".*\\.ByteArrayDeserializer"),
            Map.entry("value.deserializer", ".*\\.ByteArrayDeserializer"));

    public KafkaAccess {
        overrides = Map.copyOf(overrides);
        if (!bootstrapServers.matches("\\s*[^\\s,]+:\\d{1,5}\\s*(,\\s*[^\\s,]+:\\d{1,5}\\s*)*")) {
            throw new InputException(
                    "a Kafka address is HOST:PORT, or several with commas, not '" + bootstrapServers + "'.");
        }
    }

    public static KafkaAccess at(String bootstrapServers) {
        return new KafkaAccess(bootstrapServers, Map.of());
    }

    /**
     * Without the overrides that would break a guarantee, as those of a site's usual file would. One line names them.
     */
    public KafkaAccess withGuarantees() {
        List<String> overruled = new TreeMap<>(overrides)
                .entrySet().stream()
                        .filter(entry ->
                                !entry.getValue().matches("(?i)" + FIXED.getOrDefault(entry.getKey(), "(?s).*")))
                        .map(entry -> entry.getKey() + "=" + entry.getValue())
                        .toList();
        if (!overruled.isEmpty()) {
            LoggerFactory.getLogger(KafkaAccess.class)
                    .warn(
                            "These Kafka properties are overruled, so that nothing is lost or doubled: {}.{}",
                            String.join(", ", overruled),
                            overrides.containsKey("group.id") ? " The job's group is set by --group." : "");
        }
        Map<String, String> kept = new HashMap<>(overrides);
        kept.keySet().removeAll(FIXED.keySet());
        return new KafkaAccess(bootstrapServers, kept);
    }

    /** A number that the producers have. */
    public long producerSetting(String key) {
        String value = producerProperties().getProperty(key, "").strip();
        if (!value.matches("\\d{1,18}")) {
            throw new InputException(key + " must be a plain number, but is '" + value + "'.");
        }
        return Long.parseLong(value);
    }

    /** Refuses a value that a client would refuse later, and warns of a key that no client knows. */
    public void checkOverrides() {
        overrides.forEach((key, value) -> {
            List<ConfigDef.ConfigKey> known = Stream.of(
                            ProducerConfig.configDef(), ConsumerConfig.configDef(), AdminClientConfig.configDef())
                    .map(client -> client.configKeys().get(key))
                    .filter(Objects::nonNull)
                    .toList();
            if (key.startsWith("config.providers") || value.contains("${")) {
                return;
            }
            if (known.isEmpty()) {
                LoggerFactory.getLogger(KafkaAccess.class).warn("Kafka's clients have no property '{}'.", key);
            }
            try {
                known.forEach(definition -> new ConfigDef().define(definition).parse(Map.of(key, value)));
            } catch (ConfigException e) {
                throw new InputException(e.getMessage() + ".", e);
            }
        });
    }

    public Properties clientProperties(Map<String, String> defaults) {
        Properties properties = new Properties();
        properties.setProperty(ProducerConfig.BOOTSTRAP_SERVERS_CONFIG, bootstrapServers);
        properties.putAll(defaults);
        properties.putAll(overrides);
        return properties;
    }

    /** Also fit for transactions: the time-out is below a default broker's maximum. */
    public Properties producerProperties() {
        return clientProperties(Map.of(
                ProducerConfig.MAX_REQUEST_SIZE_CONFIG,
                Integer.toString(MAX_RECORD_BYTES),
                ProducerConfig.BUFFER_MEMORY_CONFIG,
                Integer.toString(MAX_RECORD_BYTES),
                // A new partition can refuse the first batch and take the second, and then never takes the first.
                ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION,
                "1",
                ProducerConfig.TRANSACTION_TIMEOUT_CONFIG,
                "600000"));
    }

    /** A consumer outside any group, that reads committed records from the start. */
    public KafkaConsumer<byte[], byte[]> lookingConsumer() {
        Properties properties = clientProperties(Map.of(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed"));
        properties.remove(ConsumerConfig.GROUP_ID_CONFIG);
        properties.putAll(Map.of(
                ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG,
                "false",
                ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG,
                "false",
                ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG,
                "50",
                ConsumerConfig.AUTO_OFFSET_RESET_CONFIG,
                "earliest"));
        return new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    /** The overrides may hold passwords. */
    @Override
    public String toString() {
        return bootstrapServers;
    }
}
