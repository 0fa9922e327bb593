package io.siml.sinks.history;

import static java.util.Objects.requireNonNull;

import io.siml.core.Stopwatch;
import io.siml.core.imaging.ArraySetup;
import io.siml.core.imaging.WindowResult;
import io.siml.core.monitor.Alert;
import io.siml.core.window.Windows;
import io.siml.sinks.AlertSink;
import io.siml.sinks.ResultSink;
import io.siml.sinks.wire.ResultCodec;
import io.siml.sinks.wire.ResultProto;
import java.io.Serializable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.jspecify.annotations.Nullable;

/**
 * The job's SQL sink. One task writes all results and one all alerts, since SQLite has one writer at a time.
 *
 * @param keep how far back from the newest window the history goes; null for all of it
 */
public record History(
        Database database,
        Map<String, ArraySetup> arrays,
        @Nullable Duration keep) implements ResultSink, AlertSink, Serializable {
    /** Of the operator that writes alerts, which has state. */
    public static final String ALERTS_ID = "history-alerts";

    /** The watermark that closes a result's window, and the result in Protobuf. */
    private static final TypeInformation<Tuple2<Long, byte[]>> SUMMARY =
            Types.TUPLE(Types.LONG, PrimitiveArrayTypeInfo.BYTE_PRIMITIVE_ARRAY_TYPE_INFO);

    public History {
        arrays = Map.copyOf(arrays);
    }

    @Override
    public void attachTo(DataStream<WindowResult> results) {
        results.map(result -> Tuple2.of(Windows.watermarkFor(result.window().endNanos()), withoutMaps(result)), SUMMARY)
                .name("leave out maps")
                .uid("history-summaries")
                .sinkTo((Sink<Tuple2<Long, byte[]>>) this::resultWriter)
                .name("SQL results")
                .uid("history-results")
                .setParallelism(1);
    }

    @Override
    public void attachToAlerts(DataStream<Alert> alerts) {
        alerts.sinkTo(new AlertTable(database, Set.copyOf(arrays.keySet())))
                .name("SQL alerts")
                .uid(ALERTS_ID)
                .setParallelism(1);
    }

    private byte[] withoutMaps(WindowResult result) {
        return ResultCodec.withLayout(
                        result,
                        requireNonNull(arrays.get(result.channel().array()))
                                .array()
                                .layout())
                .toByteArray();
    }

    private SinkWriter<Tuple2<Long, byte[]>> resultWriter(WriterInitContext context) {
        context.getUserCodeClassLoader().registerReleaseHookIfAbsent("siml-jdbc", Database::releaseDrivers);
        Stopwatch time = new Stopwatch();
        context.metricGroup().addGroup("siml").addGroup("stage", "history").gauge("seconds_total", time::seconds);
        AtomicLong forgotAt = new AtomicLong(System.nanoTime() - HistoryWriter.MINUTE_NANOS);
        return new BatchingWriter<>(database, context, summary -> summary.f0, (writer, batch) -> {
            time.start();
            List<ResultProto.Result> results = new ArrayList<>();
            for (Tuple2<Long, byte[]> summary : batch) {
                results.add(ResultProto.Result.parseFrom(summary.f1));
            }
            writer.writeResults(results);
            if (keep != null && System.nanoTime() - forgotAt.get() >= HistoryWriter.MINUTE_NANOS) {
                writer.forgetBefore(results.get(0).getStartNs() - keep.toNanos(), arrays.keySet());
                forgotAt.set(System.nanoTime());
            }
            time.stop();
        });
    }
}
