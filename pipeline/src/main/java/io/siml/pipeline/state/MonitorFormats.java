package io.siml.pipeline.state;

import io.siml.core.imaging.Method;
import io.siml.core.imaging.SensorHealth;
import io.siml.core.monitor.Alert;
import io.siml.core.monitor.ArrayAlarm;
import io.siml.core.monitor.ArrayReport;
import io.siml.core.monitor.MonitorMemory;
import io.siml.core.monitor.Track;
import java.io.DataInput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;

/** Version 1 of alerts, and of what the monitors remember. */
final class MonitorFormats {
    private MonitorFormats() {}

    static Alert readAlert(DataInput in) throws IOException {
        return new Alert(
                in.readUTF(),
                Parts.readOptionalDouble(in),
                Alert.Kind.valueOf(in.readUTF()),
                in.readUTF(),
                in.readLong(),
                in.readUTF(),
                Parts.readOptional(source -> new Alert.Clearing(source.readLong(), source.readUTF()), in));
    }

    /** Its background of maps and its noise level are passed over, since both are learnt again within a few windows. */
    static MonitorMemory readMemory(DataInput in) throws IOException {
        Map<Method, List<Track>> tracks = Parts.readMap(
                source -> Method.ofId(source.readUTF()),
                source -> Parts.readList(MonitorFormats::readTrack, source),
                in);
        in.readUTF();
        MemoryFormat.readGrid(in);
        Parts.readFloats(in);
        Parts.readFloats(in);
        in.readInt();
        Parts.readMap(DataInput::readLong, DataInput::readDouble, in);
        List<Alert> open = new ArrayList<>(Parts.readMap(
                        DataInput::readLong,
                        source -> {
                            Alert alert = readAlert(source);
                            source.readLong();
                            return alert;
                        },
                        in)
                .values());
        in.readFully(new byte[3 * Double.BYTES + 2 * Integer.BYTES]);
        Parts.readOptional(MonitorFormats::readAlert, in).ifPresent(open::add);
        return new MonitorMemory(tracks, in.readLong(), in.readLong(), open);
    }

    private static Track readTrack(DataInput in) throws IOException {
        return new Track(in.readLong(), Parts.readVector(in), Parts.readVector(in), in.readDouble(), in.readInt());
    }

    static ArrayReport readReport(DataInput in) throws IOException {
        return new ArrayReport(in.readUTF(), SumFormats.readWindow(in), readFlags(in), List.of(), List.of());
    }

    static SortedMap<Integer, SensorHealth.Reason> readFlags(DataInput in) throws IOException {
        return Parts.readMap(DataInput::readInt, source -> SensorHealth.Reason.valueOf(source.readUTF()), in);
    }

    static ArrayAlarm readFirstArrayAlarm(DataInput in) throws IOException {
        return new ArrayAlarm(
                in.readUTF(),
                Parts.readMap(
                        DataInput::readInt, source -> new ArrayAlarm.Failure(readAlert(source), source.readInt()), in),
                Parts.readOptional(MonitorFormats::readAlert, in),
                in.readLong());
    }
}
