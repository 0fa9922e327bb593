package io.siml.pipeline.state;

import io.siml.core.array.CalibrationTag;
import io.siml.core.observation.Channel;
import io.siml.core.observation.CovarianceBlock;
import io.siml.core.observation.Observation;
import io.siml.core.observation.Samples;
import io.siml.core.observation.SnapshotBlock;
import io.siml.core.observation.Stamp;
import io.siml.core.observation.TimeSamples;
import io.siml.core.window.CovarianceSum;
import io.siml.core.window.PaneSum;
import io.siml.core.window.Window;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Set;
import org.ejml.data.ZMatrixRMaj;

/** The format of observations, and versions 1 and 2 of their sums. */
final class SumFormats {
    private static final byte SNAPSHOTS = 0;
    private static final byte COVARIANCE = 1;
    private static final byte TIME_SAMPLES = 2;

    private SumFormats() {}

    static void writeObservation(Observation observation, DataOutput out) throws IOException {
        Stamp stamp = observation.stamp();
        writeChannel(stamp.channel(), out);
        out.writeUTF(stamp.stream());
        out.writeLong(stamp.timeNanos());
        out.writeDouble(stamp.rateHz());
        out.writeBoolean(stamp.calibrated());
        if (observation instanceof SnapshotBlock block) {
            out.writeByte(SNAPSHOTS);
            out.writeInt(block.sensors());
            writeSamples(block.samples(), out);
        } else if (observation instanceof CovarianceBlock covariance) {
            out.writeByte(COVARIANCE);
            out.writeLong(covariance.count());
            writeMatrix(covariance.mean(), out);
        } else if (observation instanceof TimeSamples samples) {
            out.writeByte(TIME_SAMPLES);
            out.writeInt(samples.sensors());
            Parts.writeFloats(samples.values(), out);
        }
    }

    static Observation readObservation(DataInput in) throws IOException {
        Stamp stamp = new Stamp(readChannel(in), in.readUTF(), in.readLong(), in.readDouble(), in.readBoolean());
        return switch (in.readByte()) {
            case SNAPSHOTS -> new SnapshotBlock(stamp, in.readInt(), readSamples(in));
            case COVARIANCE -> new CovarianceBlock(stamp, in.readLong(), readMatrix(in));
            case TIME_SAMPLES -> new TimeSamples(stamp, in.readInt(), Parts.readFloats(in));
            default -> throw new IOException("The kind of observation is not known");
        };
    }

    /** Version 2 is version 1, followed by the calibrations. */
    static PaneSum readSecondPane(DataInput in) throws IOException {
        PaneSum first = readFirstPane(in);

        Set<CalibrationTag> tags = Set.copyOf(Parts.readList(SumFormats::readTag, in));
        return new PaneSum(first.channel(), first.pane(), first.sum().withCalibrations(tags));
    }

    private static CalibrationTag readTag(DataInput in) throws IOException {
        return new CalibrationTag(in.readUTF(), Parts.readList(DataInput::readInt, in));
    }

    static PaneSum readFirstPane(DataInput in) throws IOException {
        return new PaneSum(readChannel(in), readWindow(in), readSum(in));
    }

    static void writeChannel(Channel channel, DataOutput out) throws IOException {
        out.writeUTF(channel.array());
        out.writeDouble(channel.frequencyHz());
    }

    static Channel readChannel(DataInput in) throws IOException {
        return new Channel(in.readUTF(), in.readDouble());
    }

    static void writeWindow(Window window, DataOutput out) throws IOException {
        out.writeLong(window.startNanos());
        out.writeLong(window.endNanos());
    }

    static Window readWindow(DataInput in) throws IOException {
        return new Window(in.readLong(), in.readLong());
    }

    private static CovarianceSum readSum(DataInput in) throws IOException {
        return new CovarianceSum(
                readMatrix(in),
                in.readLong(),
                in.readLong(),
                Parts.readMap(DataInput::readUTF, DataInput::readDouble, in));
    }

    static void writeMatrix(ZMatrixRMaj matrix, DataOutput out) throws IOException {
        out.writeInt(matrix.numRows);
        out.writeInt(matrix.numCols);
        ByteBuffer row = ByteBuffer.allocate(2 * Double.BYTES * matrix.numCols).order(ByteOrder.LITTLE_ENDIAN);
        for (int i = 0; i < matrix.numRows; i++) {
            row.asDoubleBuffer().put(matrix.data, 2 * i * matrix.numCols, 2 * matrix.numCols);
            out.write(row.array());
        }
    }

    static ZMatrixRMaj readMatrix(DataInput in) throws IOException {
        return readMatrix(in.readInt(), in);
    }

    static ZMatrixRMaj readMatrix(int rows, DataInput in) throws IOException {
        ZMatrixRMaj matrix = new ZMatrixRMaj(rows, in.readInt());
        ByteBuffer row = ByteBuffer.allocate(2 * Double.BYTES * matrix.numCols).order(ByteOrder.LITTLE_ENDIAN);
        for (int i = 0; i < matrix.numRows; i++) {
            in.readFully(row.array());
            row.asDoubleBuffer().get(matrix.data, 2 * i * matrix.numCols, 2 * matrix.numCols);
        }
        return matrix;
    }

    static void writeSamples(Samples samples, DataOutput out) throws IOException {
        byte[] bytes = new byte[samples.bytes().remaining()];
        samples.bytes().get(bytes);
        out.writeUTF(samples.format().name());
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    static Samples readSamples(DataInput in) throws IOException {
        Samples.Format format = Samples.Format.valueOf(in.readUTF());
        byte[] bytes = new byte[in.readInt()];
        in.readFully(bytes);
        return new Samples(format, ByteBuffer.wrap(bytes));
    }
}
