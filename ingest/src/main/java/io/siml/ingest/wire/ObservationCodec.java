package io.siml.ingest.wire;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.UnsafeByteOperations;
import io.siml.core.InputException;
import io.siml.core.observation.Channel;
import io.siml.core.observation.CovarianceBlock;
import io.siml.core.observation.Observation;
import io.siml.core.observation.Samples;
import io.siml.core.observation.SnapshotBlock;
import io.siml.core.observation.Stamp;
import io.siml.core.observation.TimeSamples;
import io.siml.ingest.wire.ObservationProto.ComplexArray;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** Converts between observations and the bytes of a record. */
public final class ObservationCodec {
    /** It holds a covariance of 2048 sensors in double precision, and stays below a broker's limit on requests. */
    public static final int MAX_BYTES = 96 << 20;

    /** Parsed JSON takes many times its size. */
    private static final int MAX_JSON_BYTES = 16 << 20;

    private ObservationCodec() {}

    public static byte[] encode(Observation observation) {
        Stamp stamp = observation.stamp();
        ObservationProto.Observation.Builder message = ObservationProto.Observation.newBuilder()
                .setSensors(observation.sensors())
                .setArray(stamp.channel().array())
                .setFrequencyHz(stamp.channel().frequencyHz())
                .setStream(stamp.stream())
                .setTimeNs(stamp.timeNanos())
                .setCalibrated(stamp.calibrated())
                .setRateHz(stamp.rateHz());
        if (observation instanceof SnapshotBlock block) {
            checkRate(stamp);
            message.setSnapshots(encode(block.samples()));
        } else if (observation instanceof CovarianceBlock covariance) {

            covariance.flaw().ifPresent(reason -> {
                throw new InputException(reason);
            });
            message.getCovarianceBuilder().setCount(covariance.count()).setMatrix(encode(covariance.mean()));
        } else if (observation instanceof TimeSamples samples) {
            ByteBuffer bytes =
                    ByteBuffer.allocate(Float.BYTES * samples.values().length).order(ByteOrder.LITTLE_ENDIAN);
            bytes.asFloatBuffer().put(samples.values());
            message.clearFrequencyHz().getTimeSamplesBuilder().setData(UnsafeByteOperations.unsafeWrap(bytes));
        }
        return message.build().toByteArray();
    }

    /**
     * Reads either form. The result may share the bytes.
     *
     * @throws InputException with the reason, for any bytes that are not a whole observation
     */
    public static Observation decode(byte @Nullable [] bytes) {
        if (bytes == null || bytes.length == 0) {
            throw new InputException("the record is empty.");
        }
        int limit = JsonTwin.isJson(bytes) ? MAX_JSON_BYTES : MAX_BYTES;
        if (bytes.length > limit) {
            throw new InputException("the record has " + bytes.length + " bytes, and the limit is " + limit + ".");
        }
        ObservationProto.Observation message = JsonTwin.isJson(bytes) ? JsonTwin.parse(bytes) : parseProtobuf(bytes);
        if (!message.hasTimeNs()) {
            throw new InputException("the record has no time_ns.");
        }
        if (message.hasTimeSamples() && !(message.getRateHz() >= 1)) {
            throw new InputException("time samples need a rate_hz of 1 or more.");
        }
        Channel channel = new Channel(
                message.getArray(), message.hasTimeSamples() ? message.getRateHz() : message.getFrequencyHz());
        Stamp stamp = new Stamp(
                channel, message.getStream(), message.getTimeNs(), message.getRateHz(), message.getCalibrated());
        return switch (message.getContentCase()) {
            case SNAPSHOTS ->
                new SnapshotBlock(checkRate(stamp), message.getSensors(), samples(message.getSnapshots()));
            case COVARIANCE -> covariance(stamp, message.getSensors(), message.getCovariance());
            case TIME_SAMPLES -> new TimeSamples(stamp, message.getSensors(), reals(message.getTimeSamples()));
            case CONTENT_NOT_SET ->
                throw new InputException("the record has no snapshots, covariance or time_samples.");
        };
    }

    private static Stamp checkRate(Stamp stamp) {
        if (!stamp.hasRate()) {
            throw new InputException("snapshots need a rate_hz above 0.");
        }
        return stamp;
    }

    private static ObservationProto.Observation parseProtobuf(byte[] bytes) {
        try {
            CodedInputStream input = UnsafeByteOperations.unsafeWrap(bytes).newCodedInput();
            input.enableAliasing(true);
            return ObservationProto.Observation.parseFrom(input);
        } catch (IOException e) {
            throw new InputException("the record is neither a Protobuf observation nor a JSON object.", e);
        }
    }

    private static CovarianceBlock covariance(Stamp stamp, int sensors, ObservationProto.Covariance covariance) {
        Samples entries = samples(covariance.getMatrix());
        if (sensors < 1 || entries.size() != (long) sensors * sensors) {
            throw new InputException(
                    entries.size() + " complex numbers are not a covariance of " + sensors + " sensors.");
        }
        return new CovarianceBlock(stamp, covariance.getCount(), entries.toMatrix(sensors));
    }

    static ComplexArray encode(ZMatrixRMaj matrix) {
        double[] parts = Arrays.copyOf(matrix.data, matrix.getDataLength());
        // Most correlators work in single precision, and then half the bytes lose nothing.
        boolean single = Arrays.stream(parts).allMatch(part -> (float) part == part || Double.isNaN(part));
        return encode(single ? Samples.of(parts).asFloat32() : Samples.of(parts));
    }

    private static ComplexArray encode(Samples samples) {
        return ComplexArray.newBuilder()
                .setEncoding(ComplexArray.Encoding.valueOf(samples.format().name()))
                .setData(UnsafeByteOperations.unsafeWrap(samples.bytes()))
                .build();
    }

    private static float[] reals(ObservationProto.RealArray array) {
        boolean listed = isListed(array.getValuesCount(), array.getData());
        Samples.Format format = format(array.getEncoding());
        int size = format.bytesPerSample() / 2;
        ByteBuffer data = array.getData().asReadOnlyByteBuffer().slice().order(ByteOrder.LITTLE_ENDIAN);
        if (data.remaining() % size != 0) {
            throw new InputException(data.remaining() + " bytes are not a whole number of " + format + " values.");
        }
        float[] values = new float[listed ? array.getValuesCount() : data.remaining() / size];
        for (int i = 0; i < values.length; i++) {
            values[i] = listed
                    ? (float) array.getValues(i)
                    : switch (format) {
                        case INT8 -> data.get();
                        case INT16 -> data.getShort();
                        case FLOAT32 -> data.getFloat();
                        case FLOAT64 -> (float) data.getDouble();
                    };
        }
        return values;
    }

    private static boolean isListed(int values, ByteString data) {
        if (values > 0 && !data.isEmpty()) {
            throw new InputException("the record has both data and values.");
        }
        return values > 0;
    }

    private static Samples.Format format(ComplexArray.Encoding encoding) {
        if (encoding == ComplexArray.Encoding.UNRECOGNIZED) {
            throw new InputException("the record's encoding is not known.");
        }
        return Samples.Format.valueOf(encoding.name());
    }

    static Samples samples(ComplexArray array) {
        if (isListed(array.getValuesCount(), array.getData())) {
            if (array.getValuesCount() % 2 != 0) {
                throw new InputException(
                        array.getValuesCount() + " values are not pairs of a real and an imaginary part.");
            }
            return Samples.of(IntStream.range(0, array.getValuesCount())
                    .mapToDouble(array::getValues)
                    .toArray());
        }
        return new Samples(format(array.getEncoding()), array.getData().asReadOnlyByteBuffer());
    }
}
