package io.siml.ingest.wire;

import com.google.protobuf.InvalidProtocolBufferException;
import io.siml.core.InputException;
import io.siml.core.array.Layout;
import io.siml.core.array.Sensor;
import io.siml.core.array.Vector3;
import io.siml.core.frontend.Calibration;
import io.siml.core.frontend.CalibrationUpdates;
import io.siml.core.frontend.Gains;
import io.siml.core.frontend.Subbands;
import io.siml.core.observation.Channel;
import io.siml.core.observation.Samples;
import io.siml.core.observation.Times;
import java.util.Arrays;
import java.util.Optional;

/** Converts between calibrations and the bytes of a record. */
public final class CalibrationCodec {
    private CalibrationCodec() {}

    public static byte[] encode(CalibrationUpdates.Update update) {
        ObservationProto.Calibration.Builder message = ObservationProto.Calibration.newBuilder()
                .setArray(update.array())
                .setFromNs(update.fromNanos())
                .setName(update.name());
        for (Sensor sensor : update.layout().sensors()) {
            Vector3 place = sensor.position();
            message.addSensorsBuilder()
                    .setEast(place.east())
                    .setNorth(place.north())
                    .setUp(place.up())
                    .setUse(sensor.use())
                    .setDelayXS(sensor.delayXSeconds())
                    .setDelayYS(sensor.delayYSeconds());
        }
        update.gains()
                .ifPresent(gains -> message.setPolarisations(gains.polarisations())
                        .setGains(ObservationCodec.encode(gains.table())));
        update.gains()
                .map(Gains::subbands)
                .ifPresent(band -> message.setFirstSubbandHz(band.firstHz()).setSubbandWidthHz(band.widthHz()));
        update.gains().ifPresent(gains -> Arrays.stream(gains.frequenciesHz()).forEach(message::addFrequenciesHz));
        return message.build().toByteArray();
    }

    /** Throws an {@link InputException} for any bytes that are not a whole calibration. */
    public static CalibrationUpdates.Update decode(byte[] bytes) {
        ObservationProto.Calibration message;
        try {
            message = ObservationProto.Calibration.parseFrom(bytes);
        } catch (InvalidProtocolBufferException e) {
            throw new InputException("the record is no calibration.", e);
        }
        Layout layout = new Layout(message.getSensorsList().stream()
                .map(sensor -> new Sensor(
                        "",
                        new Vector3(sensor.getEast(), sensor.getNorth(), sensor.getUp()),
                        sensor.getUse(),
                        sensor.getDelayXS(),
                        sensor.getDelayYS()))
                .toList());
        Optional<Gains> gains = Optional.empty();
        if (message.hasGains()) {
            Samples table = ObservationCodec.samples(message.getGains());
            int inputs = layout.size() * (message.getPolarisations() == 2 ? 2 : 1);
            if (table.size() % inputs != 0) {
                throw new InputException(table.size() + " gains are not whole rows of " + inputs + ".");
            }
            gains = Optional.of(Gains.forArray(
                            table.toMatrix(inputs),
                            layout.size(),
                            message.getFrequenciesHzList().stream()
                                    .mapToDouble(hertz -> hertz)
                                    .toArray()))
                    .map(rows -> message.getSubbandWidthHz() == 0
                            ? rows
                            : rows.in(new Subbands(message.getFirstSubbandHz(), message.getSubbandWidthHz())));
        }
        return new CalibrationUpdates.Update(
                Channel.checkName(message.getArray()),
                Times.clamp(message.getFromNs()),
                Calibration.checkName(message.getName()),
                layout,
                gains);
    }
}
