package io.siml.pipeline.state;

import io.siml.core.frontend.Calibrated;
import io.siml.core.frontend.CalibrationLog;
import io.siml.core.frontend.SampleClock;
import io.siml.core.imaging.ChannelMemory;
import io.siml.core.imaging.WindowResult;
import io.siml.core.monitor.Alert;
import io.siml.core.monitor.ArrayAlarm;
import io.siml.core.monitor.ArrayReport;
import io.siml.core.monitor.FrequencyWatch;
import io.siml.core.monitor.MonitorMemory;
import io.siml.core.monitor.SetBack;
import io.siml.core.observation.Observation;
import io.siml.core.source.ChannelData;
import io.siml.core.source.SourceMemory;
import io.siml.core.window.FiredWindows;
import io.siml.core.window.PaneSum;
import io.siml.core.window.WindowCovariance;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.Serializable;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The binary format of one immutable type. Checkpoints refer to it by name, so a name never changes. */
record Format<T>(String name, int version, Class<T> type, Writer<T> writer, Reader<T> reader) implements Serializable {
    static final Format<Observation> OBSERVATION = new Format<>(
            "observation", 1, Observation.class, SumFormats::writeObservation, SumFormats::readObservation);
    static final Format<Calibrated> CALIBRATED = RecordFormat.of("calibrated", 2, Calibrated.class);
    static final Format<PaneSum> PANE_SUM = RecordFormat.of("pane-sum", 3, PaneSum.class);
    static final Format<WindowCovariance> WINDOW_COVARIANCE =
            RecordFormat.of("window-covariance", 3, WindowCovariance.class);
    static final Format<WindowResult> WINDOW_RESULT = RecordFormat.of("window-result", 3, WindowResult.class);
    static final Format<ChannelMemory> CHANNEL_MEMORY = RecordFormat.of("channel-memory", 2, ChannelMemory.class);
    static final Format<ChannelData> CHANNEL_DATA = RecordFormat.of("channel-data", 1, ChannelData.class);
    static final Format<SourceMemory> SOURCE_MEMORY = RecordFormat.of("source-memory", 1, SourceMemory.class);
    static final Format<SampleClock> SAMPLE_CLOCK = RecordFormat.of("sample-clock", 1, SampleClock.class);
    static final Format<FiredWindows> FIRED_WINDOWS = RecordFormat.of("fired-windows", 1, FiredWindows.class);
    static final Format<FrequencyWatch.Seen> FREQUENCY_SEEN =
            RecordFormat.of("frequency-seen", 1, FrequencyWatch.Seen.class);
    static final Format<CalibrationLog> CALIBRATION_LOG = RecordFormat.of("calibration-log", 1, CalibrationLog.class);
    static final Format<SetBack> SET_BACK = RecordFormat.of("set-back", 1, SetBack.class);
    static final Format<ArrayAlarm> ARRAY_ALARM = RecordFormat.of("array-alarm", 2, ArrayAlarm.class);
    static final Format<Alert> ALERT = RecordFormat.of("alert", 2, Alert.class);
    static final Format<MonitorMemory> MONITOR_MEMORY = RecordFormat.of("monitor-memory", 2, MonitorMemory.class);
    static final Format<ArrayReport> ARRAY_REPORT = RecordFormat.of("sensor-report", 2, ArrayReport.class);

    /** Writes a value. */
    interface Writer<T> extends Serializable {
        void write(T value, DataOutput out) throws IOException;
    }

    /** Reads a value. */
    interface Reader<T> extends Serializable {
        T read(DataInput in) throws IOException;
    }

    /** An earlier version, which is read on a restore and then written in this one. */
    private Format<T> earlier(int itsVersion, Reader<T> itsReader) {
        return new Format<>(
                name,
                itsVersion,
                type,
                (value, out) -> {
                    throw new IOException("Format " + itsVersion + " of " + name + " is only read");
                },
                itsReader);
    }

    static Format<?> find(String name, int version) throws IOException {
        return Stream.<Format<?>>of(
                        OBSERVATION,
                        CALIBRATED,
                        PANE_SUM,
                        PANE_SUM.earlier(1, SumFormats::readFirstPane),
                        PANE_SUM.earlier(2, SumFormats::readSecondPane),
                        WINDOW_COVARIANCE,
                        WINDOW_RESULT,
                        WINDOW_RESULT.earlier(1, EarlierResults::readFirst),
                        WINDOW_RESULT.earlier(2, EarlierResults::readSecond),
                        CHANNEL_MEMORY,
                        CHANNEL_MEMORY.earlier(1, MemoryFormat::readFirst),
                        CHANNEL_DATA,
                        SOURCE_MEMORY,
                        SAMPLE_CLOCK,
                        FIRED_WINDOWS,
                        FREQUENCY_SEEN,
                        SET_BACK,
                        CALIBRATION_LOG,
                        ALERT,
                        ALERT.earlier(1, MonitorFormats::readAlert),
                        MONITOR_MEMORY,
                        MONITOR_MEMORY.earlier(1, MonitorFormats::readMemory),
                        ARRAY_REPORT,
                        ARRAY_REPORT.earlier(1, MonitorFormats::readReport),
                        ARRAY_ALARM,
                        ARRAY_ALARM.earlier(1, MonitorFormats::readFirstArrayAlarm))
                .filter(format -> format.name.equals(name) && format.version == version)
                .findFirst()
                .orElseThrow(() -> new IOException(
                        "The state has format " + version + " of " + name + ", which needs a newer release"));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Format<?> format && name.equals(format.name) && version == format.version;
    }

    @Override
    public int hashCode() {
        return Objects.hash(name, version);
    }
}
