package io.siml.ingest.admission;

import static org.assertj.core.api.Assertions.assertThat;

import io.siml.core.Scenes;
import io.siml.core.observation.Stamp;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SeenTimesTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void agreesWithAPlainSetUnderGapsRepeatsAndDisorder(int seed) throws IOException {
        Random random = new Random(seed);
        Stamp stamp = new Stamp(Scenes.CHANNEL, "", 1_700_000_000_000_000_000L, 1 + 1e6 * random.nextDouble());
        SeenTimes seen = new SeenTimes();
        Set<Long> plain = new HashSet<>();
        for (int next = 0; next < 20_000; next += random.nextInt(50) == 0 ? 2 : 1) {
            long time = stamp.timeOf(seed * (random.nextInt(20) == 0 ? next - random.nextInt(300) : next));
            assertThat(seen.add(time, time)).isEqualTo(plain.add(time));
            if (next % 1000 == 0) {
                seen.forgetBefore(stamp.timeOf(seed * (next - 300L)));
                seen = SeenTimes.read(new DataInputStream(new ByteArrayInputStream(bytes(seen))));
            }
        }
    }

    @Test
    void regularStreamTakesTheSameStateWhateverItsLength() throws IOException {
        Stamp stamp = new Stamp(Scenes.CHANNEL, "", 0, 44_100);
        SeenTimes seen = new SeenTimes();
        seen.add(0, 0);
        int size = bytes(seen).length;
        LongStream.range(1, 500_000).map(stamp::timeOf).forEach(time -> seen.add(time, time));
        assertThat(bytes(seen)).hasSize(size);
    }

    private static byte[] bytes(SeenTimes seen) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        seen.write(new DataOutputStream(bytes));
        return bytes.toByteArray();
    }
}
