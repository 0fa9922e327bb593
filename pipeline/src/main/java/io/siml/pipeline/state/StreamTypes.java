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
import org.apache.flink.api.common.typeinfo.TypeInformation;

/** Flink's view of the values in the job. */
public final class StreamTypes {
    public static final TypeInformation<Observation> OBSERVATION = new FormatType<>(Format.OBSERVATION);
    public static final TypeInformation<Calibrated> CALIBRATED = new FormatType<>(Format.CALIBRATED);
    public static final TypeInformation<PaneSum> PANE_SUM = new FormatType<>(Format.PANE_SUM);
    public static final TypeInformation<WindowCovariance> WINDOW_COVARIANCE =
            new FormatType<>(Format.WINDOW_COVARIANCE);
    public static final TypeInformation<WindowResult> WINDOW_RESULT = new FormatType<>(Format.WINDOW_RESULT);

    public static final TypeInformation<ChannelMemory> CHANNEL_MEMORY = new FormatType<>(Format.CHANNEL_MEMORY);

    public static final TypeInformation<Alert> ALERT = new FormatType<>(Format.ALERT);
    public static final TypeInformation<MonitorMemory> MONITOR_MEMORY = new FormatType<>(Format.MONITOR_MEMORY);
    public static final TypeInformation<ArrayReport> ARRAY_REPORT = new FormatType<>(Format.ARRAY_REPORT);
    public static final TypeInformation<ArrayAlarm> ARRAY_ALARM = new FormatType<>(Format.ARRAY_ALARM);
    public static final TypeInformation<ChannelData> CHANNEL_DATA = new FormatType<>(Format.CHANNEL_DATA);
    public static final TypeInformation<SourceMemory> SOURCE_MEMORY = new FormatType<>(Format.SOURCE_MEMORY);
    public static final TypeInformation<SampleClock> SAMPLE_CLOCK = new FormatType<>(Format.SAMPLE_CLOCK);
    public static final TypeInformation<FiredWindows> FIRED_WINDOWS = new FormatType<>(Format.FIRED_WINDOWS);
    public static final TypeInformation<FrequencyWatch.Seen> FREQUENCY_SEEN = new FormatType<>(Format.FREQUENCY_SEEN);
    public static final TypeInformation<SetBack> SET_BACK = new FormatType<>(Format.SET_BACK);

    public static final TypeInformation<CalibrationLog> CALIBRATION_LOG = new FormatType<>(Format.CALIBRATION_LOG);

    private StreamTypes() {}
}
