package io.siml.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.siml.deploy.broker.EmbeddedBroker;
import io.siml.ingest.kafka.KafkaAccess;
import io.siml.ingest.kafka.TransactionalSink;
import io.siml.ingest.kafka.Written;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.flink.api.common.TaskInfoImpl;
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.flink.api.connector.sink2.CommitterInitContext;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.runtime.metrics.groups.InternalSinkCommitterMetricGroup;
import org.apache.flink.runtime.metrics.groups.UnregisteredMetricGroups;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TransactionDescription;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a restore makes of its checkpoint's transaction. */
class TransactionsIT extends JobOnKafka {
    @BeforeAll
    static void startBroker() throws Exception {
        broker = new EmbeddedBroker(
                0, Optional.empty(), Map.of("transaction.abort.timed.out.transaction.cleanup.interval.ms", "200"));
    }

    @ParameterizedTest
    @CsvSource({"COMPLETE_COMMIT,60000,signalAlreadyCommitted", "COMPLETE_ABORT,3000,signalFailedWithKnownReason"})
    void onlyATransactionThatTimedOutIsAGap(TransactionState end, String timeOut, String outcome) throws Exception {
        createTopic(1);
        try (Admin admin = Admin.create(KafkaAccess.at(broker.address()).clientProperties(Map.of()));
                KafkaProducer<byte[], byte[]> producer = Fixtures.producer(
                        broker.address(), Map.of("transactional.id", topic, "transaction.timeout.ms", timeOut))) {
            producer.initTransactions();
            producer.beginTransaction();
            producer.send(record(0, 0, 1)).get();
            TransactionDescription open = admin.describeTransactions(List.of(topic))
                    .description(topic)
                    .get();
            assertThat(open.state()).isEqualTo(TransactionState.ONGOING);
            if (end == TransactionState.COMPLETE_COMMIT) {
                producer.commitTransaction();
            }
            await().atMost(Invocation.PATIENCE)
                    .until(() -> admin.describeTransactions(List.of(topic))
                                    .description(topic)
                                    .get()
                                    .state()
                            == end);
            assertThat(commitAgain(new KafkaCommittable(open.producerId(), (short) open.producerEpoch(), topic, null)))
                    .containsExactly(outcome);
        }
    }

    /** Returns what Flink is told. */
    @SuppressWarnings("unchecked")
    private List<String> commitAgain(KafkaCommittable transaction) throws Exception {
        ClassLoader loader = getClass().getClassLoader();
        Map<String, Object> answers = Map.of(
                "getTaskInfo",
                new TaskInfoImpl("commit", 1, 0, 1, 0),
                "metricGroup",
                InternalSinkCommitterMetricGroup.wrap(
                        UnregisteredMetricGroups.createUnregisteredOperatorMetricGroup()));
        Object context = Proxy.newProxyInstance(
                loader,
                new Class<?>[] {CommitterInitContext.class},
                (proxy, method, none) -> answers.get(method.getName()));
        List<String> signals = new ArrayList<>();
        Object request = Proxy.newProxyInstance(
                loader, new Class<?>[] {Committer.CommitRequest.class}, (proxy, method, arguments) -> {
                    if (method.getName().startsWith("signal")) {
                        signals.add(method.getName());
                    }
                    return transaction;
                });
        try (Committer<KafkaCommittable> committer = new TransactionalSink<byte[]>(
                        KafkaAccess.at(broker.address()), topic, topic, (element, sink, time) -> null, Written.NOTHING)
                .createCommitter((CommitterInitContext) context)) {
            committer.commit(List.of((Committer.CommitRequest<KafkaCommittable>) request));
        }
        return signals;
    }
}
