package io.siml.core.observation;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/**
 * Data of two linear polarisations. Joint data is in the stream xy, with an input at 2 · sensor + polarisation. Split
 * data is in the streams x and y.
 */
public final class Polarisations {
    public static final String JOINT = "xy";

    private static final List<String> NAMES = List.of("x", "y");

    private Polarisations() {}

    public static boolean isJoint(Observation observation, int sensors) {
        return observation.sensors() == 2 * sensors
                && !(observation instanceof TimeSamples)
                && Stamp.wholeOf(observation.stamp().stream()).equals(JOINT);
    }

    /** Of joint data. Its cross products are lost. */
    public static List<Observation> split(Observation joint) {
        int sensors = joint.sensors() / 2;
        return IntStream.range(0, 2)
                .mapToObj(p -> {
                    Stamp stamp = joint.stamp()
                            .inStream(NAMES.get(p) + joint.stamp().stream().substring(JOINT.length()));
                    return joint instanceof CovarianceBlock covariance
                            ? CovarianceBlock.asFound(stamp, covariance.count(), block(covariance.mean(), p, p))
                            : (Observation) new SnapshotBlock(
                                    stamp, sensors, copy(((SnapshotBlock) joint).samples(), 2, p, 1, 0));
                })
                .toList();
    }

    /** Split data among the inputs of joint data, with zeros for the other polarisation. Any other stays as it is. */
    public static Observation widened(Observation split) {
        int p = NAMES.indexOf(Stamp.wholeOf(split.stamp().stream()).toLowerCase(Locale.ROOT));
        int sensors = split.sensors();
        if (p >= 0 && split instanceof SnapshotBlock block) {
            return new SnapshotBlock(block.stamp(), 2 * sensors, copy(block.samples(), 1, 0, 2, p));
        }
        if (p >= 0 && split instanceof CovarianceBlock covariance) {
            ZMatrixRMaj wide = new ZMatrixRMaj(2 * sensors, 2 * sensors);
            setBlock(wide, p, p, covariance.mean());
            return new CovarianceBlock(covariance.stamp(), covariance.count(), wide, covariance.flaw());
        }
        return split;
    }

    /** The products of polarisation p of one sensor with polarisation q of another. */
    public static ZMatrixRMaj block(ZMatrixRMaj joint, int p, int q) {
        ZMatrixRMaj block = new ZMatrixRMaj(joint.numRows / 2, joint.numRows / 2);
        for (int i = 0, to = 0; i < block.numRows; i++) {
            for (int j = 0, from = 2 * ((2 * i + p) * joint.numCols + q); j < block.numCols; j++, from += 4) {
                block.data[to++] = joint.data[from];
                block.data[to++] = joint.data[from + 1];
            }
        }
        return block;
    }

    private static void setBlock(ZMatrixRMaj joint, int p, int q, ZMatrixRMaj block) {
        for (int i = 0; i < block.numRows; i++) {
            for (int j = 0; j < block.numCols; j++) {
                joint.set(2 * i + p, 2 * j + q, block.getReal(i, j), block.getImag(i, j));
            }
        }
    }

    private static Samples copy(Samples samples, int fromStep, int fromFirst, int toStep, int toFirst) {
        int size = samples.format().bytesPerSample();
        int count = samples.size() / fromStep;
        ByteBuffer source = samples.bytes();
        byte[] target = new byte[count * toStep * size];
        for (int k = 0; k < count; k++) {
            source.get((k * fromStep + fromFirst) * size, target, (k * toStep + toFirst) * size, size);
        }
        return new Samples(samples.format(), ByteBuffer.wrap(target));
    }
}
