package io.siml.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.siml.core.array.Layout;
import io.siml.core.array.Vector3;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;

/** Sound at 343 m/s on a small array. */
final class Sounds {
    private Sounds() {}

    /** A tone, with a little noise in each microphone. */
    static float[] tone(
            Layout layout, Vector3 from, double hertz, double amplitude, double rateHz, long first, int count) {
        Random random = new Random(first);
        float[] values = new float[count * layout.size()];
        for (int at = 0; at < values.length; at++) {
            double seconds = (first + Math.floorDiv(at, layout.size())) / rateHz
                    + from.dot(layout.sensors().get(at % layout.size()).position()) / 343;
            values[at] = (float) (amplitude * Math.sin(2 * Math.PI * hertz * seconds) + 0.01 * random.nextGaussian());
        }
        return values;
    }

    static Path wav(Path file, int channels, int rate, float[] values) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(44 + 4 * values.length).order(ByteOrder.LITTLE_ENDIAN);
        bytes.put("RIFF".getBytes(UTF_8))
                .putInt(36 + 4 * values.length)
                .put("WAVEfmt ".getBytes(UTF_8))
                .putInt(16);
        bytes.putShort((short) 3).putShort((short) channels).putInt(rate).putInt(4 * channels * rate);
        bytes.putShort((short) (4 * channels))
                .putShort((short) 32)
                .put("data".getBytes(UTF_8))
                .putInt(4 * values.length);
        bytes.asFloatBuffer().put(values);
        return Files.write(file, bytes.array());
    }
}
