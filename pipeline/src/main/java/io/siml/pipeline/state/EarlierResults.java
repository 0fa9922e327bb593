package io.siml.pipeline.state;

import io.siml.core.imaging.Diagnostics;
import io.siml.core.imaging.Figures;
import io.siml.core.imaging.Method;
import io.siml.core.imaging.Outcome;
import io.siml.core.imaging.SensorHealth;
import io.siml.core.imaging.Watch;
import io.siml.core.imaging.WindowResult;
import io.siml.core.map.IntensityMap;
import io.siml.core.map.Peak;
import io.siml.core.sky.Site;
import java.io.DataInput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** Reads versions 1 and 2 of a result, in which a savepoint may hold a band's unfinished sum. */
final class EarlierResults {
    private EarlierResults() {}

    /** Version 2 is version 1, followed by the calibration, the diagnostics and the tracks. */
    static WindowResult readSecond(DataInput in) throws IOException {
        WindowResult first = readFirst(in);
        Optional<String> calibration = Parts.readOptional(DataInput::readUTF, in);
        Outcome outcome = first.outcome();
        if (outcome instanceof Outcome.Estimate bare) {
            Diagnostics diagnostics = readDiagnostics(in);
            List<Peak> peaks = new ArrayList<>();
            for (Peak peak : bare.peaks()) {
                peaks.add(Parts.readOptional(DataInput::readLong, in)
                        .map(peak::withTrack)
                        .orElse(peak));
            }
            outcome = new Outcome.Estimate(
                    bare.map(),
                    List.copyOf(peaks),
                    List.of(),
                    bare.noiseFloor(),
                    new double[0],
                    bare.warm(),
                    bare.figures(),
                    bare.coherence(),
                    diagnostics);
        }
        return new WindowResult(
                first.channel(),
                first.window(),
                first.tally(),
                first.health(),
                first.method(),
                outcome,
                first.site(),
                calibration,
                first.fits(),
                List.of(),
                Optional.empty(),
                Optional.empty());
    }

    private static Diagnostics readDiagnostics(DataInput in) throws IOException {
        return new Diagnostics(
                Parts.readDoubles(in),
                Parts.readDoubles(in),
                Parts.readList(
                        source -> new Watch.Reading(source.readUTF(), Parts.readVector(source), readPower(source)),
                        in));
    }

    private static Peak.Power readPower(DataInput in) throws IOException {
        return new Peak.Power(in.readDouble(), in.readDouble());
    }

    static WindowResult readFirst(DataInput in) throws IOException {
        return new WindowResult(
                SumFormats.readChannel(in),
                SumFormats.readWindow(in),
                new WindowResult.Tally(
                        in.readLong(), in.readLong(), Parts.readOptionalDouble(in), Parts.readOptionalInt(in)),
                readHealth(in),
                Method.ofId(in.readUTF()),
                readOutcome(in),
                Parts.readOptional(
                        source -> new Site(source.readDouble(), source.readDouble(), source.readDouble()), in),
                Optional.empty(),
                Parts.readOptional(DataInput::readUTF, in),
                List.of(),
                Optional.empty(),
                Optional.empty());
    }

    private static SensorHealth readHealth(DataInput in) throws IOException {
        return new SensorHealth(Parts.readDoubles(in), MonitorFormats.readFlags(in));
    }

    private static Peak.Celestial readCelestial(DataInput in) throws IOException {
        return new Peak.Celestial(in.readDouble(), in.readDouble(), Parts.readOptional(DataInput::readUTF, in));
    }

    private static Outcome readOutcome(DataInput in) throws IOException {
        return in.readBoolean()
                ? new Outcome.Estimate(
                        readMap(in),
                        Parts.readList(EarlierResults::readPeak, in),
                        List.of(),
                        in.readDouble(),
                        new double[0],
                        in.readBoolean(),
                        readFigures(in),
                        Parts.readOptional(EarlierResults::readMap, in),
                        Diagnostics.NONE)
                : new Outcome.Problem(in.readUTF(), in.readBoolean(), MemoryFormat.readGrid(in));
    }

    private static Figures readFigures(DataInput in) throws IOException {
        return new Figures(
                Parts.readOptionalInt(in),
                Parts.readOptionalDouble(in),
                Parts.readOptionalDouble(in),
                Parts.readOptionalInt(in),
                Parts.readDoubles(in),
                Parts.readDoubles(in),
                false);
    }

    private static IntensityMap readMap(DataInput in) throws IOException {
        return new IntensityMap(MemoryFormat.readGrid(in), Parts.readFloats(in));
    }

    private static Peak readPeak(DataInput in) throws IOException {
        return new Peak(
                Parts.readVector(in),
                in.readDouble(),
                Parts.readOptional(EarlierResults::readPower, in),
                Parts.readOptionalDouble(in),
                Parts.readOptional(EarlierResults::readCelestial, in),
                OptionalLong.empty());
    }
}
