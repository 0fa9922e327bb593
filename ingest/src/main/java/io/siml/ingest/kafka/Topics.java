package io.siml.ingest.kafka;

import io.siml.core.InputException;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.InvalidRequestException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.SslAuthenticationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.TransactionalIdNotFoundException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Looks up and creates topics. A broker that does not answer or that refuses gives an {@link InputException}. */
public final class Topics implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(15);

    /** Ours, and then the caps that managed services have. */
    private static final List<Integer> RECORD_LIMITS =
            List.of(KafkaAccess.MAX_RECORD_BYTES, 20 << 20, 8 << 20, 8_000_000, 4 << 20, 2 << 20);

    private final KafkaAccess access;
    private final Admin admin;

    public Topics(KafkaAccess access) {
        this.access = access;
        String patience = Long.toString(PATIENCE.toMillis());
        try {
            // Both are ours, since the client refuses a site's request time-out that is the longer.
            Properties properties = access.clientProperties(Map.of());
            properties.putAll(Map.of(
                    AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG,
                    patience,
                    AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG,
                    patience));
            admin = Admin.create(properties);
        } catch (KafkaException e) {
            Throwable cause = e;
            while (cause.getCause() != null) {
                cause = cause.getCause();
            }
            // A fault in the login's settings is told by quoting them, password and all.
            boolean login = Arrays.stream(cause.getStackTrace())
                    .anyMatch(frame -> frame.getClassName().endsWith(".JaasConfig"));
            throw login
                    ? new InputException(
                            "sasl.jaas.config does not parse. Check its quotes, and the semicolon at its end.")
                    : new InputException("cannot connect to Kafka at " + access + ": " + cause.getMessage(), e);
        }
    }

    public static String checkName(String topic) {
        if (!topic.matches("(?!\\.\\.?$)[a-zA-Z0-9._-]{1,249}")) {
            throw new InputException(
                    "'" + topic + "' is no topic name. Use up to 249 letters, digits, '.', '_' and '-'.");
        }
        return topic;
    }

    /** The number of partitions, or 0 if the topic does not exist. */
    public int partitions(String topic) {
        return answer(partitionsOf(topic), topic, UnknownTopicOrPartitionException.class)
                .map(List::size)
                .orElse(0);
    }

    /** Kafka's own id, which tells a topic from an earlier one of the same name. */
    public String id(String topic) {
        return answer(
                        admin.describeTopics(List.of(topic)).allTopicNames(),
                        topic,
                        UnknownTopicOrPartitionException.class)
                .map(found -> found.get(topic))
                .map(description -> description.topicId().toString())
                .orElse("");
    }

    /** Creates the topic unless it exists, with the broker's default partitions and replicas. */
    public void ensure(String topic, Map<String, String> settings) {
        if (partitions(topic) == 0) {
            create(topic, settings);
            // The broker that answers next may not have heard of it yet.
            long deadline = System.nanoTime() + PATIENCE.toNanos();
            while (partitions(topic) == 0 && System.nanoTime() < deadline) {
                LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
            }
        }
    }

    /** With the largest records that the cluster's policy allows, and at last with its own settings alone. */
    private void create(String topic, Map<String, String> settings) {
        List<Map<String, String>> wishes = Stream.of(settings, Map.<String, String>of())
                .distinct()
                .flatMap(own -> Stream.concat(
                        RECORD_LIMITS.stream().map(bytes -> {
                            Map<String, String> all = new HashMap<>(own);
                            all.put(TopicConfig.MAX_MESSAGE_BYTES_CONFIG, bytes.toString());
                            return all;
                        }),
                        Stream.of(own)))
                .toList();
        for (int k = 0; ; k++) {
            try {
                answer(
                        admin.createTopics(List.of(
                                        new NewTopic(topic, Optional.empty(), Optional.empty()).configs(wishes.get(k))))
                                .all(),
                        topic,
                        TopicExistsException.class);
                return;
            } catch (InputException e) {
                if (isCausedBy(e, AuthorizationException.class)) {
                    throw new InputException(
                            "topic " + topic + " does not exist, and this user may not create it. Have it created.", e);
                }
                if (k + 1 == wishes.size()
                        || !Stream.of(
                                        PolicyViolationException.class,
                                        InvalidConfigurationException.class,
                                        InvalidRequestException.class)
                                .anyMatch(kind -> isCausedBy(e, kind))) {
                    throw e;
                }
            }
        }
    }

    /** Whether it was Kafka's own answer, and no outage. */
    public static boolean isCausedBy(Throwable failure, Class<? extends Throwable> kind) {
        return Stream.<Throwable>iterate(failure, Objects::nonNull, Throwable::getCause)
                .anyMatch(kind::isInstance);
    }

    /** The largest record that the topic takes; empty if this client may not ask. */
    OptionalInt recordLimit(String topic) {
        ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
        return answer(admin.describeConfigs(List.of(resource)).all(), topic, AuthorizationException.class)
                .map(configs -> configs.get(resource))
                .map(config -> config.get(TopicConfig.MAX_MESSAGE_BYTES_CONFIG))
                .map(ConfigEntry::value)
                .stream()
                .mapToInt(Integer::parseInt)
                .findFirst();
    }

    /** What a group has committed beside its offsets in a topic; nothing if this client may not ask. */
    public List<String> groupNotes(String group, String topic) {
        return answer(
                        admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata(),
                        topic,
                        AuthorizationException.class)
                .orElse(Map.of())
                .entrySet()
                .stream()
                .filter(entry -> entry.getKey().topic().equals(topic) && entry.getValue() != null)
                .map(entry -> entry.getValue().metadata())
                .toList();
    }

    /** For each partition, its first offset that Kafka still holds; none if the topic does not exist. */
    Map<Integer, Long> starts(String topic) {
        return answer(
                        offsetsOf(topic, OffsetSpec.earliest(), IsolationLevel.READ_UNCOMMITTED),
                        topic,
                        UnknownTopicOrPartitionException.class)
                .orElse(Map.of());
    }

    /** Whether it holds any offset, if only of a transaction that was aborted. */
    public boolean isInUse(String topic) {
        Map<Integer, Long> starts = starts(topic);
        return !starts.isEmpty()
                && !starts.equals(answer(writtenEnds(topic), topic, UnknownTopicOrPartitionException.class)
                        .orElse(starts));
    }

    /** Ends the transactions that a job without state left open, which would hide what was committed behind them. */
    public void abortTransactions(String prefix) {
        List<String> open = answer(
                        admin.listTransactions(
                                        new ListTransactionsOptions().filterStates(List.of(TransactionState.ONGOING)))
                                .all(),
                        prefix,
                        AuthorizationException.class)
                .orElse(List.of())
                .stream()
                .map(TransactionListing::transactionalId)
                .filter(id -> id.startsWith(prefix))
                .toList();
        if (!open.isEmpty()) {
            answer(admin.fenceProducers(open).all(), prefix, AuthorizationException.class);
        }
    }

    /** For each partition, the offset after its last committed record. */
    public Map<Integer, Long> committedEnds(String topic) {
        return answer(
                        offsetsOf(topic, OffsetSpec.latest(), IsolationLevel.READ_COMMITTED),
                        topic,
                        UnknownTopicOrPartitionException.class)
                .orElseThrow(() ->
                        new InputException("topic " + topic + " was deleted.", new UnknownTopicOrPartitionException()));
    }

    /** For each partition, the offset after its last record, even one in an open transaction. It does not block. */
    public CompletableFuture<Map<Integer, Long>> writtenEnds(String topic) {
        return offsetsOf(topic, OffsetSpec.latest(), IsolationLevel.READ_UNCOMMITTED);
    }

    /** Whether Kafka says that the id's last transaction was committed. False too if it cannot say. */
    boolean hasCommitted(String transactionalId) {
        try {
            return answer(
                            admin.describeTransactions(List.of(transactionalId)).description(transactionalId),
                            transactionalId,
                            TransactionalIdNotFoundException.class)
                    .filter(last -> last.state() == TransactionState.COMPLETE_COMMIT
                            || last.state() == TransactionState.PREPARE_COMMIT)
                    .isPresent();
        } catch (InputException e) {
            return false;
        }
    }

    private CompletableFuture<List<TopicPartition>> partitionsOf(String topic) {
        return admin.describeTopics(List.of(topic))
                .allTopicNames()
                .toCompletionStage()
                .toCompletableFuture()
                .thenApply(found -> found.values().stream()
                        .flatMap(description -> description.partitions().stream())
                        .map(partition -> new TopicPartition(topic, partition.partition()))
                        .toList());
    }

    private CompletableFuture<Map<Integer, Long>> offsetsOf(String topic, OffsetSpec which, IsolationLevel isolation) {
        return partitionsOf(topic)
                .thenApply(all -> all.stream().collect(Collectors.toMap(each -> each, each -> which)))
                .thenCompose(wanted -> admin.listOffsets(wanted, new ListOffsetsOptions(isolation))
                        .all()
                        .toCompletionStage())
                .thenApply(ends -> ends.entrySet().stream()
                        .collect(Collectors.toMap(
                                end -> end.getKey().partition(),
                                end -> end.getValue().offset())));
    }

    private <T> Optional<T> answer(Future<T> request, String topic, Class<? extends Exception> expected) {
        try {
            return Optional.ofNullable(request.get());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("Interrupted while waiting for Kafka", e);
        } catch (ExecutionException e) {
            Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
            if (expected.isInstance(cause)) {
                return Optional.empty();
            }
            if (cause instanceof AuthenticationException) {
                String hint = cause instanceof SslAuthenticationException
                        ? "Check the certificates, in ssl.truststore.location and ssl.keystore.location."
                        : "Check the user and the password, in sasl.jaas.config.";
                throw new InputException(
                        "Kafka at " + access + " refused the login (" + cause.getMessage() + "). " + hint, e);
            }
            if (cause instanceof RetriableException) {
                throw new InputException(
                        "cannot reach a Kafka broker at " + access + ": no answer in " + PATIENCE.toSeconds()
                                + " s. Check the address and security.protocol, and that the broker runs.",
                        e);
            }
            throw new InputException(
                    "Kafka at " + access + " refused access to topic " + topic + ": " + cause.getMessage(), e);
        }
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }
}
