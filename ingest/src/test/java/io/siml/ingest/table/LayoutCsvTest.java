package io.siml.ingest.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.siml.core.InputException;
import io.siml.core.Scenes;
import io.siml.core.array.Layout;
import io.siml.core.array.Sensor;
import io.siml.core.array.Vector3;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class LayoutCsvTest {
    private static final List<Vector3> POSITIONS = List.of(new Vector3(1.5, -2, 0.25), new Vector3(3, 4.5, 0));

    @TempDir
    Path folder;

    private Layout read(byte[] content) throws IOException {
        return LayoutCsv.read(Files.write(folder.resolve("array.csv"), content));
    }

    private Layout read(String content) throws IOException {
        return read(content.getBytes(UTF_8));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "east,north,up\n1.5,-2,0.25\n3,4.5,0\n",
                "X, Y, Z\r\n 1.5, -2, 0.25\r\n 3, 4.5, 0",
                "up,note,North,EAST\r0.25,a,-2,1.5\r0,,4.5,3\r",
                "1.5,-2,0.25\n3,4.5,0\n",
                "a 1.5 -2 0.25\nb\t3   4.5 0\n",
                "sep=;\neast;north;up\n1,5;-2;0,25\n3;4,5;0\n;;\n",
                "east\tnorth\tup\n1.5e0\t−2\t.25\n+3\t4.5\t0.\n",
                "Station layout,,\n\n# measured east and north\neast,north,up\n\n1.5,-2,0.25\n# spare\n3,4.5,0\n",
                "# east north up\n1.5 -2 0.25\n3 4.5 0\n",
                "# z,y,x\n0.25,-2,1.5\n0,4.5,3\n",
                "east (cm),north [m],up_mm\n150,-2,250\n300,4.5,0\n",
                "x (cm)  y (m)  z (m)\n150 -2 0.25\n300 4.5 0\n",
                "name,east,north,up\n#1,1.5,-2,0.25\n#2,3,4.5,0\n",
                "\"east\",\"north\",\"up\"\n\"1,5\",\"-2\",\"0,25\"\n\"3\",\"4,5\",\"0\"\n",
                ",x,y,z\n0,1.5,-2,0.25\n1,3,4.5,0\n"
            })
    void layoutIsReadHoweverItWasSaved(String content) throws IOException {
        assertThat(read(content).positions()).isEqualTo(POSITIONS);
    }

    @ParameterizedTest
    @CsvSource({"UTF-8,false", "UTF-8,true", "UTF-16LE,true", "UTF-16BE,true", "UTF-16LE,false", "windows-1252,false"})
    void namesAndUseSurviveAnyEncoding(String charset, boolean mark) throws IOException {
        String text = (mark ? "\uFEFF" : "") + "name,x,y,z,use\n\"Süd, 1\",0,0,0,1\n007,1,0,0,No\n,2,0,0,TRUE\n";
        List<Sensor> sensors = read(text.getBytes(Charset.forName(charset))).sensors();
        assertThat(sensors).extracting(Sensor::name).containsExactly("Süd, 1", "007", "2");
        assertThat(sensors).extracting(Sensor::use).containsExactly(true, false, true);
    }

    static Stream<Arguments> unusable() {
        return Stream.of(
                Arguments.of("", "no sensors"),
                Arguments.of("x,y,z\n1,2,3\n", "at least 2 sensors"),
                Arguments.of("x,y,z\n1,2,3\n1,two,3\n", "line 3: 'two' in column 2"),
                Arguments.of("x,y,z\n1,2,3\n1,NaN,3\n", "line 3: 'NaN'"),
                Arguments.of("x,y,z\n1,2,3\n1,2\n", "line 3: '' in column 3"),
                Arguments.of("x,y,z\n1,5,2,5,0,5\n1,2,3\n", "line 2: it has 6 cells"),
                Arguments.of("x;y;z\n1.234;2;3\n1,5;2;3\n", "mixes decimal points and commas"),
                Arguments.of("lat,lon,alt\n53.1,6.2,41\n53.2,6.3,41\n", "line 1 is neither"),
                Arguments.of("lat lon alt\n53.1 6.2 41\n53.2 6.3 41\n", "line 1 is neither"),
                Arguments.of("0,1,2,3\n1,4,5,6\n", "line 1 is neither"),
                Arguments.of("x,y,altitude\n1,2,3\n4,5,6\n", "no column 'up'"),
                Arguments.of("x,east,y,z\n1,2,3,4\n4,5,6,7\n", "two columns stand for east"),
                Arguments.of("x (deg),y,z\n1,2,3\n4,5,6\n", "unit"),
                Arguments.of("x,y,z\n3783579,450178,5097830\n3783581,450198,5097826\n", "Earth-centred"),
                Arguments.of("x,y,z,use\n1,2,3,maybe\n4,5,6,1\n", "'maybe' in column 'use'"));
    }

    @ParameterizedTest
    @MethodSource("unusable")
    void unusableLayoutIsRefusedWithItsFileAndCause(String content, String cause) {
        assertThatThrownBy(() -> read(content))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("array.csv", cause);
    }

    @Test
    void writtenLayoutReadsBackExactly() {
        Layout layout = Scenes.disc(9, 1e-3, 1e-6, 1);
        LayoutCsv.write(layout, folder.resolve("saved.csv"));
        assertThat(LayoutCsv.read(folder.resolve("saved.csv"))).isEqualTo(layout);
    }
}
