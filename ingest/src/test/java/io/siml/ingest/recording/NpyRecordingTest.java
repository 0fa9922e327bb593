package io.siml.ingest.recording;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.siml.core.InputException;
import io.siml.core.observation.CovarianceBlock;
import io.siml.core.observation.Observation;
import io.siml.core.observation.Samples;
import io.siml.core.observation.SnapshotBlock;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NpyRecordingTest {

    @TempDir
    Path folder;

    private Path save(String type, boolean columnMajor, String shape, byte[] data) throws IOException {
        String text = "{'descr': '%s', 'fortran_order': %s, 'shape': (%s), }\n"
                .formatted(type, columnMajor ? "True" : "False", shape);
        ByteBuffer file = ByteBuffer.allocate(12 + text.length() + data.length).order(ByteOrder.LITTLE_ENDIAN);
        file.put((byte) 0x93)
                .put("NUMPY\2\0".getBytes(US_ASCII))
                .putInt(text.length())
                .put(text.getBytes(US_ASCII))
                .put(data);
        return Files.write(folder.resolve("data.npy"), file.array());
    }

    private static List<Observation> read(Path file, OptionalLong count) throws IOException {
        return RecordingFiles.readAll(file, RecordingFiles.hints(OptionalInt.empty(), count, 1));
    }

    @ParameterizedTest
    @CsvSource({"<c8,false", "<c8,true", ">c8,true", "<c16,true", ">c16,false"})
    void longFileComesInBlocksWhateverItsOrderAndPrecision(String type, boolean columnMajor) throws IOException {
        int rows = 200_000;
        boolean wide = type.endsWith("16");
        ByteBuffer data = ByteBuffer.allocate(rows * 3 * (wide ? 16 : 8))
                .order(type.startsWith("<") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
        for (int i = 0; i < 3 * rows; i++) {
            int row = columnMajor ? i % rows : i / 3;
            int column = columnMajor ? i / rows : i % 3;
            if (wide) {
                data.putDouble(row).putDouble(column);
            } else {
                data.putFloat(row).putFloat(column);
            }
        }

        List<Observation> blocks = read(save(type, columnMajor, rows + ", 3", data.array()), OptionalLong.empty());

        assertThat(blocks).hasSizeGreaterThan(1);
        int first = 0;
        for (Observation block : blocks) {
            int offset = first;
            double[] expected = IntStream.range(0, 6 * (int) block.count())
                    .mapToDouble(i -> i % 2 == 0 ? offset + i / 6 : i / 2 % 3)
                    .toArray();
            assertThat(Arrays.mismatch(((SnapshotBlock) block).samples().toMatrix(3).data, expected))
                    .isEqualTo(-1);
            assertThat(block.stamp().timeNanos()).isEqualTo(first * 1_000_000L);
            first += (int) block.count();
        }
        assertThat(first).isEqualTo(rows);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "<b1|4, 3|12|unsupported", "<c8|2, 2, 3|96|--snapshots", "<U3|4, 3|144|unsupported",
                "<c8|4, 3|95|cut off", "<c8|4, 3|200|follow the array", "<c8|999999999999999, 4000|8|cut off",
                "<c8|12,|96|shape is (12,)", "<c8|1, 4, 3|96|shape is", "<c8|0, 3|0|a row per snapshot"
            })
    void unusableFileIsRefusedWithItsNameAndCause(String type, String shape, int bytes, String cause)
            throws IOException {
        Path file = save(type, false, shape, new byte[bytes]);
        assertThatThrownBy(() -> read(file, OptionalLong.empty()))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("data.npy", cause);
    }

    @Test
    void fileCutAnywhereIsRefused() throws IOException {
        byte[] whole = Files.readAllBytes(save("<c8", false, "2, 3", new byte[48]));
        for (int length = 0; length < whole.length; length++) {
            Path cut = Files.write(folder.resolve("cut.npy"), Arrays.copyOf(whole, length));
            assertThatThrownBy(() -> read(cut, OptionalLong.empty())).isInstanceOf(InputException.class);
        }
    }

    @Test
    void covarianceIsNotMistakenForSnapshots() throws IOException {
        byte[] data = new byte[64];
        Samples.of(new double[] {2, 0, 1, 1, 1, -1, 3, 0}).bytes().get(data);
        Path file = save("<c16", false, "2, 2", data);

        assertThatThrownBy(() -> read(file, OptionalLong.empty())).hasMessageContaining("--snapshots");
        CovarianceBlock covariance =
                (CovarianceBlock) read(file, OptionalLong.of(50)).get(0);
        assertThat(covariance.count()).isEqualTo(50);
        assertThat(covariance.mean().getImag(0, 1)).isEqualTo(1);
    }
}
