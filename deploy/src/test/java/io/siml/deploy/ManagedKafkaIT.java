package io.siml.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.siml.deploy.broker.EmbeddedBroker;
import io.siml.ingest.kafka.KafkaAccess;
import io.siml.sinks.wire.ResultProto;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.apache.kafka.server.policy.CreateTopicPolicy;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A broker with SASL, ACLs and a cap on records, whose user has the rights that the docs list. */
class ManagedKafkaIT {
    private static final String LOGIN =
            "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"%s\" password=\"secret\"";
    private static final int CAP = 8 << 20;
    private static EmbeddedBroker broker;
    private static KafkaAccess owner;

    private final String topic = "t" + UUID.randomUUID();

    @TempDir
    Path folder;

    /** As a managed service has. */
    public static final class Cap implements CreateTopicPolicy {
        @Override
        public void validate(RequestMetadata request) {
            if (Integer.parseInt(request.configs().getOrDefault("max.message.bytes", "0")) > CAP) {
                throw new PolicyViolationException("max.message.bytes is too high");
            }
        }

        @Override
        public void configure(Map<String, ?> settings) {}

        @Override
        public void close() {}
    }

    @BeforeAll
    static void startBroker() throws Exception {
        broker = new EmbeddedBroker(
                0,
                Optional.empty(),
                Map.of(
                        "listener.security.protocol.map",
                        "PLAINTEXT:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT",
                        "inter.broker.listener.name",
                        "PLAINTEXT",
                        "sasl.enabled.mechanisms",
                        "PLAIN",
                        "sasl.mechanism.inter.broker.protocol",
                        "PLAIN",
                        "listener.name.plaintext.plain.sasl.jaas.config",
                        LOGIN.formatted("owner") + " user_owner=\"secret\" user_siml=\"secret\";",
                        "authorizer.class.name",
                        "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
                        "super.users",
                        "User:owner;User:ANONYMOUS",
                        "create.topic.policy.class.name",
                        Cap.class.getName()));
        owner = new KafkaAccess(broker.address(), login("owner"));
    }

    @AfterAll
    static void stopBroker() throws IOException {
        broker.close();
    }

    private static Map<String, String> login(String user) {
        return Map.of(
                "security.protocol",
                "SASL_PLAINTEXT",
                "sasl.mechanism",
                "PLAIN",
                "sasl.jaas.config",
                LOGIN.formatted(user) + ";");
    }

    private Invocation as(String user, String command) throws IOException {
        Path file = Files.write(
                folder.resolve(user + ".properties"),
                login(user).entrySet().stream().map(Object::toString).toList());
        return Invocation.spawn(
                folder,
                command,
                "--topic",
                topic,
                "--kafka",
                broker.address(),
                "--array",
                Fixtures.layout(folder),
                "--kafka-config",
                file);
    }

    private void prepare(int resultBytes, Predicate<String> granted) throws Exception {
        List<AclBinding> rights = new ArrayList<>();
        for (List<String> row : Manual.table("operations.md", "| resource | name | operation |")) {
            Pattern.compile("`(.*?)`")
                    .matcher(row.get(1))
                    .results()
                    .map(name -> name.group(1))
                    .filter(granted)
                    .forEach(name -> rights.add(new AclBinding(
                            new ResourcePattern(
                                    ResourceType.fromString(row.get(0).replace(' ', '_')),
                                    name.replace("T", topic),
                                    row.get(1).contains("prefix") ? PatternType.PREFIXED : PatternType.LITERAL),
                            new AccessControlEntry(
                                    "User:siml", "*", AclOperation.fromString(row.get(2)), AclPermissionType.ALLOW))));
        }
        try (Admin admin = Admin.create(owner.clientProperties(Map.of()))) {
            admin.createAcls(rights).all().get();
            admin.createTopics(Stream.of(".results", ".alerts", ".dead-letters")
                            .map(ending -> new NewTopic(topic + ending, 1, (short) 1)
                                    .configs(Map.of("max.message.bytes", Integer.toString(resultBytes))))
                            .toList())
                    .all()
                    .get();
        }
        assertThat(as("owner", "simulate --for 2s --rate 100").status()).isZero();
    }

    private List<ResultProto.Result> results() throws IOException {
        List<ResultProto.Result> results = new ArrayList<>();
        for (ConsumerRecord<byte[], byte[]> record : Fixtures.committed(owner, topic + ".results")) {
            results.add(ResultProto.Result.parseFrom(record.value()));
        }
        return results;
    }

    @Test
    void listedRightsAreEnoughForLargeMapsACalibrationAndACrash() throws Exception {
        prepare(CAP, name -> true);
        assertThat(as("owner", "calibrate --from 1970-01-01").status()).isZero();
        String run = "run --json --pixels 600 --checkpoints state";
        try (Invocation killed =
                as("siml", run + " --silence 1s --flink-property execution.checkpointing.interval=1min")) {
            killed.awaitResults(2);
        }

        Invocation job = as("siml", run + " --until-end");

        assertThat(job.status()).as(job::err).isZero();
        assertThat(job.err()).doesNotContain("restarts", "without their maps");
        assertThat(results()).hasSize(2).allMatch(result -> result.getMap().getValuesCount() == 600 * 600);
        as("siml", "run --until-end").assertRefused("holds results already", "--rewrite");
    }

    @Test
    void topicThatIsTooSmallGetsResultsWithoutMaps() throws Exception {
        prepare(1 << 20, name -> true);

        Invocation job = as("siml", "run --json --until-end --pixels 600 --no-png --out out");

        assertThat(job.finalResults())
                .hasSize(2)
                .allMatch(
                        result -> Files.exists(folder.resolve(result.get("fits").asText())));
        assertThat(job.err()).contains("without their maps, which only the archive has");
        assertThat(results())
                .hasSize(2)
                .allMatch(result -> !result.hasMap() && result.hasFits() && result.getPeaksCount() > 0);
    }

    @Test
    void calibrationTopicThatMayNotBeReadIsAnError() throws Exception {
        prepare(CAP, name -> !name.endsWith("calibration"));

        as("siml", "run --until-end").assertRefused(topic + ".calibration", "--calibration-topic none");
        assertThat(as("siml", "run --json --until-end --calibration-topic none").finalResults())
                .hasSize(2);
    }
}
