package io.siml.core.frontend;

import io.siml.core.InputException;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.CalibrationTag;
import io.siml.core.array.Layout;
import io.siml.core.array.Sensor;
import io.siml.core.array.SensorArray;
import io.siml.core.observation.CovarianceBlock;
import io.siml.core.observation.Observation;
import io.siml.core.observation.Polarisations;
import io.siml.core.observation.Samples;
import io.siml.core.observation.SnapshotBlock;
import io.siml.core.observation.Stamp;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** Removes gains and cable delays, for each frequency and polarisation. */
public final class Calibration implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final int MAX_KNOWN = 1024;
    private static final int MAX_NAME_LENGTH = 100;

    private final SensorArray array;
    private final @Nullable Gains gains;
    private final CalibrationTag tag;
    private final CalibrationTag producersTag;

    /** Factors by frequency, which is negative for the second polarisation. */
    private final Map<Double, ZMatrixRMaj> known = new ConcurrentHashMap<>();

    private final boolean hasDelays;
    private final boolean byPolarisation;
    private volatile double apertureMetres;

    /** Named by its content alone. */
    public Calibration(SensorArray array, Optional<Gains> gains) {
        this(array, gains, nameOf("", array.layout(), gains));
    }

    public Calibration(SensorArray array, Optional<Gains> gains, String name) {
        List<Sensor> sensors = array.layout().sensors();
        List<Integer> unused = IntStream.range(0, sensors.size())
                .filter(row -> !sensors.get(row).use())
                .boxed()
                .toList();
        this.tag = new CalibrationTag(checkName(name), unused);
        this.producersTag = new CalibrationTag("by the producer" + (unused.isEmpty() ? "" : ", " + name), unused);
        this.array = array;
        this.gains = gains.orElse(null);
        this.hasDelays =
                sensors.stream().anyMatch(sensor -> sensor.delayXSeconds() != 0 || sensor.delayYSeconds() != 0);
        this.byPolarisation = gains.map(Gains::polarisations).orElse(1) == 2
                || sensors.stream().anyMatch(sensor -> sensor.delayXSeconds() != sensor.delayYSeconds());
    }

    /** "none" if it changes nothing, and otherwise the label and a hash of the gains, delays and sensors in use. */
    public static String nameOf(String label, Layout layout, Optional<Gains> gains) {
        double[] numbers = DoubleStream.concat(
                        layout.sensors().stream()
                                .flatMapToDouble(sensor -> DoubleStream.of(
                                        sensor.use() ? 0 : 1, sensor.delayXSeconds(), sensor.delayYSeconds())),
                        gains.stream()
                                .flatMapToDouble(given -> Arrays.stream(
                                        given.table().data, 0, given.table().getDataLength())))
                .toArray();
        if (gains.isEmpty() && Arrays.stream(numbers).allMatch(number -> number == 0)) {
            return "none";
        }
        ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * numbers.length);
        bytes.asDoubleBuffer().put(numbers);
        String hash = UUID.nameUUIDFromBytes(bytes.array()).toString().substring(0, 8);
        return label.isEmpty() ? hash : label.substring(0, Math.min(label.length(), MAX_NAME_LENGTH - 9)) + "@" + hash;
    }

    public static String checkName(String name) {
        if (name.isEmpty() || name.length() > MAX_NAME_LENGTH) {
            throw new InputException("a calibration needs a name of 1 to " + MAX_NAME_LENGTH + " characters.");
        }
        return name;
    }

    public String name() {
        return tag.name();
    }

    public Optional<Gains> gains() {
        return Optional.ofNullable(gains);
    }

    /** What to say of data that has been through {@link #apply}, and that its producer may have calibrated before. */
    public CalibrationTag tagFor(Observation observation, boolean byProducer) {
        if (byProducer || gains == null) {
            return byProducer ? producersTag : tag;
        }
        double[] factors = factors(observation).data;
        int parts = factors.length / array.layout().size();
        List<Integer> withoutGain = IntStream.range(0, array.layout().size())
                .filter(row ->
                        Double.isInfinite(factors[parts * row]) || Double.isInfinite(factors[parts * (row + 1) - 2]))
                .boxed()
                .toList();
        return withoutGain.isEmpty() ? tag : new CalibrationTag(tag.name(), tag.unused(), withoutGain);
    }

    public boolean hasGains() {
        return gains != null;
    }

    /** Refuses data that the gains are not for, or that would need a guess at its polarisation. */
    public void check(Observation observation) {
        Stamp stamp = observation.stamp();
        if (gains != null && !stamp.calibrated()) {
            gains.check(stamp.channel().frequencyHz());
        }
        if (byPolarisation
                && !stamp.calibrated()
                && !isJoint(observation)
                && !Stamp.wholeOf(stamp.stream()).matches("[xyXY]")) {
            throw new InputException("the gains or delays are for two polarisations, but the data's stream is '"
                    + stamp.stream() + "', not x or y. For a file that holds both, pass --polarisations 2.");
        }
    }

    /** Data that is marked as calibrated, and time samples, pass unchanged. */
    public Observation apply(Observation observation) {
        Stamp stamp = observation.stamp();
        if (stamp.calibrated() || (gains == null && !hasDelays)) {
            return observation;
        }
        check(observation);
        ZMatrixRMaj factors = factors(observation);
        if (observation instanceof SnapshotBlock block && block.samples().format() != Samples.Format.FLOAT64) {
            return new SnapshotBlock(
                    stamp.asCalibrated(),
                    block.sensors(),
                    Samples.of(scaled(block.samples().toFloats(), factors.data)));
        }
        if (observation instanceof SnapshotBlock block) {
            ZMatrixRMaj snapshots = scaleColumns(block.samples().toMatrix(block.sensors()), factors);
            return new SnapshotBlock(stamp.asCalibrated(), block.sensors(), Samples.of(snapshots.data));
        }
        if (observation instanceof CovarianceBlock covariance) {
            // With D the factors and S Hermitian, D S Dᴴ = (S Dᴴ)ᴴ Dᴴ.
            ZMatrixRMaj conjugates = Matrices.conjugate(factors);
            ZMatrixRMaj mean = scaleColumns(
                    Matrices.adjoint(scaleColumns(Matrices.hermitianPart(covariance.mean()), conjugates)), conjugates);
            return new CovarianceBlock(
                    stamp.asCalibrated(), covariance.count(), Matrices.hermitianPart(mean), covariance.flaw());
        }
        return observation;
    }

    /** exp(+j 2π f τ) / g for each sensor. A gain of 0 gives NaN, and so flags its sensor. */
    private ZMatrixRMaj factors(Observation observation) {
        double frequency = observation.stamp().channel().frequencyHz();
        if (!isJoint(observation)) {
            return cached(frequency, Stamp.wholeOf(observation.stamp().stream()).equalsIgnoreCase("y"));
        }
        List<ZMatrixRMaj> each = List.of(cached(frequency, false), cached(frequency, true));
        ZMatrixRMaj both = new ZMatrixRMaj(1, observation.sensors());
        Arrays.setAll(both.data, at -> each.get(at / 2 % 2).data[at / 4 * 2 + at % 2]);
        return both;
    }

    boolean isJoint(Observation observation) {
        return Polarisations.isJoint(observation, array.layout().size());
    }

    private ZMatrixRMaj cached(double frequency, boolean second) {
        if (known.size() > MAX_KNOWN) {
            known.clear();
        }
        return known.computeIfAbsent(second ? -frequency : frequency, key -> factors(frequency, second));
    }

    private ZMatrixRMaj factors(double frequency, boolean second) {
        List<Sensor> sensors = array.layout().sensors();
        ZMatrixRMaj factors = new ZMatrixRMaj(1, sensors.size());
        for (int i = 0; i < sensors.size(); i++) {
            double delay =
                    second ? sensors.get(i).delayYSeconds() : sensors.get(i).delayXSeconds();
            double phase = (array.conjugated() ? -2 : 2) * Math.PI * frequency * delay;
            double size = 1;
            if (gains != null) {
                int input = gains.polarisations() == 2 ? 2 * i + (second ? 1 : 0) : i;
                double real = gains.table().getReal(gains.rowAt(frequency), input);
                double imaginary = gains.table().getImag(gains.rowAt(frequency), input);
                phase -= Math.atan2(imaginary, real);
                size = 1 / Math.hypot(real, imaginary);
            }
            factors.set(0, i, size * Math.cos(phase), size * Math.sin(phase));
        }
        return factors;
    }

    /** In place. Narrow samples stay narrow, so that they can be summed in single precision. */
    private static float[] scaled(float[] parts, double[] factors) {
        for (int at = 0; at < parts.length; ) {
            for (int part = 0; part < factors.length; part += 2, at += 2) {
                double real = parts[at] * factors[part] - parts[at + 1] * factors[part + 1];
                parts[at + 1] = (float) (parts[at] * factors[part + 1] + parts[at + 1] * factors[part]);
                parts[at] = (float) real;
            }
        }
        return parts;
    }

    /** In place. */
    private static ZMatrixRMaj scaleColumns(ZMatrixRMaj matrix, ZMatrixRMaj factors) {
        double[] data = matrix.data;
        for (int row = 0, at = 0; row < matrix.numRows; row++) {
            for (int part = 0; part < 2 * matrix.numCols; part += 2, at += 2) {
                double real = data[at] * factors.data[part] - data[at + 1] * factors.data[part + 1];
                data[at + 1] = data[at] * factors.data[part + 1] + data[at + 1] * factors.data[part];
                data[at] = real;
            }
        }
        return matrix;
    }

    /** How long a wave takes to cross the array at most. */
    double crossingSeconds() {
        return apertureMetres() / array.speedMetresPerSecond();
    }

    double apertureMetres() {
        if (apertureMetres == 0) {
            apertureMetres = array.manifoldAt(array.speedMetresPerSecond()).aperture();
        }
        return apertureMetres;
    }
}
