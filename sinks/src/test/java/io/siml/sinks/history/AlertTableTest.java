package io.siml.sinks.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.siml.core.monitor.Alert;
import io.siml.sinks.wire.ResultCodec;
import io.siml.sinks.wire.ResultProto;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.flink.api.common.TaskInfoImpl;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AlertTableTest {
    @TempDir
    Path folder;

    private static WriterInitContext task(int index) {
        return (WriterInitContext) Proxy.newProxyInstance(
                AlertTableTest.class.getClassLoader(),
                new Class<?>[] {WriterInitContext.class},
                (self, method, arguments) ->
                        method.getName().equals("getTaskInfo") ? new TaskInfoImpl("alerts", 128, index, 2, 0) : null);
    }

    @Test
    void furtherTaskOfReactiveModeLeavesOpenAlertsOpen() throws Exception {
        Database database = Database.inFile(folder.resolve("history.db"));
        List<Alert> alerts = Stream.of("1", "2", "3")
                .map(row ->
                        new Alert("a b", OptionalDouble.empty(), Alert.Kind.SENSOR, row, 5, "dead", Optional.empty()))
                .toList();
        try (HistoryWriter writer = new HistoryWriter(database)) {
            writer.writeAlerts(alerts.stream().map(ResultCodec::encode).toList());
        }
        AlertTable table = new AlertTable(database, Set.of("a b"));
        SimpleVersionedSerializer<Set<String>> format = table.getWriterStateSerializer();
        List<Set<String>> released = List.of(
                format.deserialize(1, alerts.get(0).id().getBytes(UTF_8)),
                format.deserialize(1, alerts.get(1).id().getBytes(UTF_8)));
        List<Set<String>> state = table.restoreWriter(task(0), released).snapshotState(1);
        assertThat(state).hasSize(1);

        table.restoreWriter(task(1), List.of()).close();
        table.restoreWriter(task(0), List.of(format.deserialize(2, format.serialize(state.get(0)))))
                .close();
        assertThat(new HistoryReader(database).alerts(10, 0))
                .filteredOn(ResultProto.Alert::hasClearedNs)
                .extracting(ResultProto.Alert::getSubject)
                .containsExactly("3");
    }
}
