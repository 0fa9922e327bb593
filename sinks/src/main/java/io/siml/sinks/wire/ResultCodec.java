package io.siml.sinks.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.siml.core.array.Layout;
import io.siml.core.array.Vector3;
import io.siml.core.imaging.Diagnostics;
import io.siml.core.imaging.Figures;
import io.siml.core.imaging.Outcome;
import io.siml.core.imaging.Stokes;
import io.siml.core.imaging.WindowResult;
import io.siml.core.map.Grid;
import io.siml.core.map.IntensityMap;
import io.siml.core.map.Peak;
import io.siml.core.map.PlaneGrid;
import io.siml.core.map.SkyGrid;
import io.siml.core.monitor.Alert;
import io.siml.core.source.Source;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Results and alerts as Protobuf messages, which Kafka, JSON, FITS and SQL are all written from. */
public final class ResultCodec {
    private ResultCodec() {}

    static byte[] key(WindowResult result) {
        return (result.channel().key() + "/" + result.window().start() + "/"
                        + result.method().id())
                .getBytes(UTF_8);
    }

    /** The whole result. */
    public static ResultProto.Result withMaps(WindowResult result, Layout layout) {
        ResultProto.Result.Builder message = withLayout(result, layout).toBuilder();
        result.estimate().ifPresent(estimate -> {
            message.setMap(encode(estimate.map()));
            estimate.coherence().ifPresent(coherence -> message.setCoherence(encode(coherence)));
            estimate.diagnostics().significance().ifPresent(map -> message.setSignificance(encode(map)));
            new TreeMap<>(estimate.diagnostics().stokes())
                    .tailMap(Stokes.Q)
                    .values()
                    .forEach(map -> message.addStokesMaps(encode(map)));
        });
        return message.build();
    }

    public static ResultProto.Result.Builder withoutMaps(ResultProto.Result result) {
        return result.toBuilder().clearMap().clearCoherence().clearStokesMaps().clearSignificance();
    }

    /** All but the maps. */
    public static ResultProto.Result withLayout(WindowResult result, Layout layout) {
        ResultProto.Result.Builder message = summary(result);
        layout.sensors()
                .forEach(sensor -> message.addLayoutBuilder()
                        .setName(sensor.name())
                        .setEast((float) sensor.position().east())
                        .setNorth((float) sensor.position().north())
                        .setUp((float) sensor.position().up()));
        return message.build();
    }

    /** A {@link #summary} that has the eigenvalues and the BIC profile only if the profile was asked for. */
    public static ResultProto.Result.Builder asAsked(WindowResult result) {
        boolean asked = result.estimate()
                .filter(estimate -> estimate.figures().bicProfile().length > 0)
                .isPresent();
        return asked ? summary(result) : summary(result).clearBic().clearEigenvalues();
    }

    /** All but the maps and the layout. */
    public static ResultProto.Result.Builder summary(WindowResult result) {
        ResultProto.Result.Builder message = ResultProto.Result.newBuilder()
                .setArray(result.channel().array())
                .setFrequencyHz(result.channel().frequencyHz())
                .setStartNs(result.window().startNanos())
                .setEndNs(result.window().endNanos())
                .setSnapshots(result.snapshots())
                .setSensors(result.sensors())
                .addAllFlagged(result.flagged())
                .setMethod(result.method().id());
        message.setBlanked(result.tally().blanked());
        result.tally().channels().ifPresent(message::setChannels);
        result.health().flags().values().forEach(reason -> message.addFlagReasons(reason.id()));
        Arrays.stream(result.health().powers()).forEach(message::addSensorPower);
        result.fill().ifPresent(message::setFill);
        result.estimate().ifPresent(estimate -> describe(estimate, message));
        result.problem().ifPresent(message::setProblem);
        result.band().ifPresent(band -> {
            message.setLowHz(band.edges().lowHz()).setHighHz(band.edges().highHz());
            band.name().ifPresent(message::setBand);
        });
        result.warnings()
                .forEach(warning -> message.addWarningsBuilder()
                        .setKind(warning.kind().id())
                        .setMessage(warning.message())
                        .addAllSensors(warning.sensors()));
        result.fits().ifPresent(message::setFits);
        result.calibration().ifPresent(message::setCalibration);
        return message;
    }

    public static ResultProto.Alert encode(Alert alert) {
        ResultProto.Alert.Builder message = ResultProto.Alert.newBuilder()
                .setId(alert.id())
                .setArray(alert.array())
                .setKind(alert.kind().id())
                .setSubject(alert.subject())
                .setRaisedNs(alert.raisedNanos())
                .setMessage(alert.message());
        alert.frequencyHz().ifPresent(message::setFrequencyHz);
        Alert.Details details = alert.details();
        details.point().ifPresent(point -> {
            if (details.near()) {
                message.setX(point.east()).setY(point.north()).setZ(point.up());
            } else {
                message.setAz(point.azimuthDegrees()).setEl(point.elevationDegrees());
            }
        });
        details.sigma().ifPresent(message::setSigma);
        details.band().ifPresent(band -> message.setLowHz(band.lowHz()).setHighHz(band.highHz()));
        details.name().ifPresent(message::setName);
        alert.clearing()
                .ifPresent(clearing -> message.setClearedNs(clearing.nanos()).setClearedMessage(clearing.message()));
        return message.build();
    }

    private static void describe(Outcome.Estimate estimate, ResultProto.Result.Builder message) {
        Figures figures = estimate.figures();
        figures.sieve().ifPresent(message::setSieve);
        figures.noise().ifPresent(message::setNoise);
        figures.loading().ifPresent(message::setLoading);
        figures.rounds().ifPresent(message::setRounds);
        Arrays.stream(figures.sensorNoise()).forEach(message::addSensorNoise);
        Arrays.stream(estimate.diagnostics().bicProfile()).forEach(message::addBic);
        Arrays.stream(estimate.diagnostics().eigenvalues()).forEach(message::addEigenvalues);
        Arrays.stream(estimate.sensorFloor()).forEach(message::addSensorFloor);
        DoubleStream.of(estimate.noiseFloor()).filter(Double::isFinite).forEach(message::setNoiseFloor);
        message.setEigensolver(estimate.eigensolver()).setCompact(figures.compact());
        describeCalibration(estimate.diagnostics(), message);
        Grid grid = estimate.map().grid();
        estimate.sources().forEach(source -> describe(source, grid, message.addSourcesBuilder()));
        estimate.peaks().forEach(peak -> describe(peak, grid, message.addPeaksBuilder()));
        estimate.diagnostics()
                .watched()
                .forEach(reading -> describe(
                        new Peak(reading.point(), 0).withPower(Optional.of(reading.power())),
                        grid,
                        message.addWatchedBuilder().setName(reading.name())));
    }

    private static void describeCalibration(Diagnostics diagnostics, ResultProto.Result.Builder message) {
        diagnostics.selfcal().ifPresent(selfcal -> {
            message.getSelfcalBuilder()
                    .addAllSources(selfcal.sources())
                    .setAgeS(selfcal.ageSeconds())
                    .setResidual(selfcal.residual());
            double[] gains = selfcal.gains();
            for (int at = 0; at < gains.length; at += 2) {
                message.addSensorGain(Math.hypot(gains[at], gains[at + 1]))
                        .addSensorPhase(Math.toDegrees(Math.atan2(gains[at + 1], gains[at])));
            }
        });
        diagnostics
                .subtracted()
                .forEach(source -> locate(
                        source.point(),
                        source.near(),
                        message.addSubtractedBuilder().setName(source.name()).setPower(source.power())));
        diagnostics.stokes().keySet().stream().sorted().forEach(parameter -> message.addStokes(parameter.name()));
    }

    private static void describe(Source source, Grid grid, ResultProto.Source.Builder message) {
        ResultProto.Peak.Builder place = ResultProto.Peak.newBuilder();
        describe(
                new Peak(
                        source.point(),
                        0,
                        Optional.of(source.power()),
                        OptionalDouble.empty(),
                        source.celestial(),
                        source.track()),
                grid,
                place);
        place.getAllFields()
                .forEach((field, value) ->
                        message.setField(message.getDescriptorForType().findFieldByName(field.getName()), value));
        message.setPositionError(source.positionError());
        source.levelDb().ifPresent(message::setLevelDb);
        IntStream.range(0, source.stokes().length)
                .filter(k -> Double.isFinite(source.stokes()[k]))
                .forEach(k -> message.getStokesBuilder()
                        .setField(ResultProto.Stokes.getDescriptor().findFieldByNumber(k + 1), source.stokes()[k]));
    }

    private static void locate(Vector3 point, boolean near, ResultProto.Peak.Builder message) {
        if (near) {
            message.setX(point.east()).setY(point.north()).setZ(point.up());
        } else {
            message.setL(point.east())
                    .setM(point.north())
                    .setAz(point.azimuthDegrees())
                    .setEl(point.elevationDegrees());
        }
    }

    private static void describe(Peak peak, Grid grid, ResultProto.Peak.Builder message) {
        locate(peak.point(), grid.nearField(), message);
        message.setValue(peak.value());
        peak.power().ifPresent(power -> message.setPower(power.value()).setPowerError(power.standardError()));
        peak.celestial().ifPresent(place -> {
            if (!Double.isNaN(place.ra())) {
                message.setRa(place.ra()).setDec(place.dec());
            }
            place.name().ifPresent(message::setName);
        });
        peak.coherence().ifPresent(message::setCoherence);
        peak.track().ifPresent(message::setTrack);
    }

    public static ResultProto.Map.Builder encode(IntensityMap map) {
        ResultProto.Map.Builder message = ResultProto.Map.newBuilder()
                .setColumns(map.grid().columns())
                .setRows(map.grid().rows());
        if (map.grid() instanceof SkyGrid sky) {
            message.getSkyBuilder().setExtent(sky.extent()).setAz(sky.azimuth()).setEl(sky.elevation());
        } else if (map.grid() instanceof PlaneGrid plane) {
            message.getPlaneBuilder()
                    .setX0(plane.x0())
                    .setX1(plane.x1())
                    .setY0(plane.y0())
                    .setY1(plane.y1())
                    .setZ(plane.z());
        } else {
            message.setSphere(ResultProto.Sphere.getDefaultInstance());
        }
        for (float value : map.values()) {
            message.addValues(value);
        }
        return message;
    }
}
