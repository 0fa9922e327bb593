package io.siml.ingest.table;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.siml.core.InputException;
import io.siml.core.Scenes;
import io.siml.core.array.Layout;
import io.siml.core.array.Sensor;
import io.siml.core.array.Vector3;
import io.siml.core.frontend.Gains;
import io.siml.core.observation.Samples;
import io.siml.core.sky.NamedSource;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TablesTest {
    @TempDir
    Path folder;

    private Path file(String content) throws IOException {
        return Files.writeString(folder.resolve("table.csv"), content);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "real,imag\n1,0\n0,2\n",
                "Gains of May\n\nName;IM;RE\na;0,0;1\nb;2;0\n",
                "# amplitude phase_deg\n1 0\n2 90\n"
            })
    void gainsAreReadHoweverTheyWereSaved(String content) throws IOException {
        assertThat(GainsFile.read(file(content), Scenes.disc(2, 1, 0, 1)).table().data)
                .containsExactly(new double[] {1, 0, 0, 2}, within(1e-15));
    }

    @Test
    void gainsOfTwoPolarisationsAlternate() throws IOException {
        Gains gains = GainsFile.read(file("real_y,imag_y,real_x,imag_x\n3,4,1,2\n7,8,5,6\n"), Scenes.disc(2, 1, 0, 1));
        assertThat(gains.polarisations()).isEqualTo(2);
        assertThat(gains.table().data).containsExactly(1, 2, 3, 4, 5, 6, 7, 8);
    }

    @Test
    void gainsThatDoNotFitAreRefusedWithBothCounts() {
        assertThatThrownBy(() -> GainsFile.read(file("real,imag\n1,0\n1,0\n1,0\n"), Scenes.disc(5, 1, 0, 1)))
                .hasMessageContainingAll("table.csv", "3 gains", "5 sensors");
        assertThatThrownBy(
                        () -> GainsFile.read(file("re_x,im_x,re_y,im_y\n1,0,1,0\n1,0,1,0\n"), Scenes.disc(4, 1, 0, 1)))
                .hasMessageContainingAll("2 sensors", "lists 4");
        assertThatThrownBy(() -> GainsFile.read(file("real,imag\n"), Scenes.disc(4, 1, 0, 1)))
                .hasMessageContainingAll("0 ", "lists 4");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "\n"})
    void calTableIsConjugatedWithOrWithoutItsLastNewline(String ending) throws IOException {
        double[] parts = IntStream.range(0, 2 * 512 * 4).asDoubleStream().toArray();
        ByteBuffer table = ByteBuffer.allocate(23 + 8 * parts.length + ending.length());
        table.put("HeaderStart\nHeaderStop\n".getBytes(US_ASCII))
                .put(Samples.of(parts).bytes())
                .put(ending.getBytes(US_ASCII));
        Gains gains =
                GainsFile.read(Files.write(folder.resolve("CalTable.dat"), table.array()), Scenes.disc(2, 1, 0, 1));
        assertThat(gains.table().getImag(1, 3)).isEqualTo(-15);
    }

    @Test
    void catalogueTakesDegreesAndSexagesimal() throws IOException {
        assertThat(CatalogueFile.read(file("Name,RA,Dec\nA,187.5,-0.5\nB,12:30:00,-00:30:00\n")))
                .containsExactly(new NamedSource("A", 187.5, -0.5), new NamedSource("B", 187.5, -0.5));
    }

    @Test
    void earthCentredLayoutGivesItsSiteAndLocalAxes() throws IOException {
        LayoutCsv.Placed placed = LayoutCsv.readPlaced(file("ITRF_X,ITRF_Y,ITRF_Z\n-1,6378140,2\n1,6378134,-2\n"));
        assertThat(placed.site().orElseThrow().longitude()).isCloseTo(90, within(1e-9));
        assertThat(placed.layout().positions().get(0).distanceTo(new Vector3(1, 2, 3)))
                .isLessThan(1e-6);
        assertThatThrownBy(() -> LayoutCsv.read(file("ecef_x,ecef_y,ecef_z\n1,2,3\n4,5,6\n")))
                .hasMessageContaining("surface");
    }

    @Test
    void delaysNeedTheirUnit() throws IOException {
        Sensor sensor = LayoutCsv.read(file("x,y,z,delay_x_ns,Delay_Y (us)\n0,0,0,5,2\n1,0,0,0,0\n"))
                .sensors()
                .get(0);
        assertThat(new double[] {sensor.delayXSeconds(), sensor.delayYSeconds()})
                .containsExactly(new double[] {5e-9, 2e-6}, within(1e-20));
        assertThatThrownBy(() -> LayoutCsv.read(file("x,y,z,delay\n0,0,0,5\n1,0,0,0\n")))
                .hasMessageContaining("unit");
    }

    @Test
    void microphoneXmlIsReadButItsEntitiesAreNot() throws IOException {
        String body = "<MicArray><pos Name=\"Point\t1\" x=\" 0.4 \" y=\"-0.1\" z=\"0\"/>"
                + "<pos x=\"0\" y=\"0\" z=\"1e-1\"/></MicArray>";
        assertThat(LayoutCsv.read(file("<?xml version=\"1.0\" encoding=\"utf-8\"?>" + body))
                        .positions())
                .containsExactly(new Vector3(0.4, -0.1, 0), new Vector3(0, 0, 0.1));
        assertThatThrownBy(() -> LayoutCsv.read(file("<!DOCTYPE a [<!ENTITY e \"1\">]>" + body.replace("-0.1", "&e;"))))
                .isInstanceOf(InputException.class);
    }

    private Layout named() throws IOException {
        return LayoutCsv.read(file("name,x,y\nS2,0,0\nS10,1,0\nS3,2,0\n"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "name,real,imag\nS10,2,0\nS2,1,0\nS3,nan,nan\n",
                "Name;Real;Imag\ns3;;\ns2;1\u00a0;0\u00a0\ns10;2,0;0\n",
                "name,amplitude,Phase (deg)\nS3,inf,0\nS2,1,0\nS10,2,0\n",
                "<Calib><pos Name='Point 1' factor='1'/><pos Name='Point 2' factor='0.5'/><pos Name='Point 3'"
                        + " factor='0'/></Calib>"
            })
    void gainsGoToTheirSensorsAndADeadOneHasZero(String content) throws IOException {
        Layout layout = named();
        assertThat(GainsFile.read(file(content), layout).table().data).containsExactly(1, 0, 2, 0, 0, 0);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "name,real,imag/S2,1,0/S77,1,0/S3,1,0|no gain for [S10], and the layout has no sensor [S77]",
                "name,real,imag/S2,1,0/S10,1,0/S3,1,0/S3,2,0|more often",
                "name,real/S2,1|no column 'imag'",
                "imag/1|no column 'real'",
                "real,imag/1,/1,0/1,0|not a number"
            })
    void gainsThatDoNotFitAreRefusedByName(String content, String cause) throws IOException {
        Layout layout = named();
        assertThatThrownBy(() -> GainsFile.read(file(content.replace('/', '\n')), layout))
                .hasMessageContaining(cause);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '~',
            value = {
                "ra|17d30m00s|17.5",
                "ra|17°30′00″|17.5",
                "ra|17h30m00s|262.5",
                "ra|17:30|262.5",
                "ra|17 30 00|262.5",
                "RA (deg)|17:30:00|17.5",
                "ra_h|17.5|262.5",
                "ra|17.5h|262.5",
                "RAJ2000|17.5°|17.5"
            })
    void rightAscensionIsInTheUnitThatItsMarksOrItsHeadingName(String heading, String cell, double degrees)
            throws IOException {
        assertThat(CatalogueFile.read(file("name," + heading + ",dec\nA," + cell + ",-0d30m00s\n")))
                .containsExactly(new NamedSource("A", degrees, -0.5));
    }

    @Test
    void catalogueThatLacksAColumnOrAUnitIsRefused() {
        assertThatThrownBy(() -> CatalogueFile.read(file("name,dec\nA,5\n"))).hasMessageContaining("no column 'ra'");
        assertThatThrownBy(() -> CatalogueFile.read(file("name,ra,dec\nA,262:30:00,5\n")))
                .hasMessageContaining("cannot be in hours");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1\u00a0234,5", "1\u202f234.5", "1'234.5", "1.234,5", "1,234.5"})
    void thousandsMayBeSetApart(String number) throws IOException {
        assertThat(LayoutCsv.read(file("x (mm);y (mm)\n" + number + ";0\n0;0\n"))
                        .positions()
                        .get(0)
                        .east())
                .isEqualTo(1.2345);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "```csv\nname,east,north,up\na,-1.5,2,0\nb,3,4,0\n```\n",
                "name,east,north,up\na,(1.5),2,0\nb,3,4,0\nTotal,1.5,6,0\n",
                "name,east,north,up\n,mm,[cm],-\na,1500-,200,0\nb,3000,400,0\n",
                "| name | x_m | y | z |\n|---|---|---|---|\n| a | -1.5 | 2 | 0 |\n| b | 3 | 4 | 0 |\n",
                "name,east,north,up\n\"first\nmast\",－１．５,2,0\nb,3,4,0\n"
            })
    void whatSurroundsALayoutsNumbersIsUnderstood(String content) throws IOException {
        assertThat(LayoutCsv.read(file(content)).positions())
                .containsExactly(new Vector3(-1.5, 2, 0), new Vector3(3, 4, 0));
    }

    @ParameterizedTest
    @ValueSource(strings = {"#REF!", "#DIV/0!", "#N/A", "#NAME?", "#####", "10²"})
    void cellWithoutANumberNeverDropsItsRow(String cell) {
        for (String rows :
                List.of("%s,0,0\n1,2,0\n3,4,0\n", "1,2,0\n%s,0,0\n3,4,0\n", "x,y,z\n1,2,0\n%s,0,0\n3,4,0\n")) {
            assertThatThrownBy(() -> LayoutCsv.read(file(rows.formatted(cell)))).hasMessageContainingAll("line ", cell);
        }
    }

    @Test
    void contradictingUnitsAndStrayQuotesAreRefused() {
        assertThatThrownBy(() -> LayoutCsv.read(file("x_mm,y_mm\nm,m\n1,2\n3,4\n")))
                .hasMessageContainingAll("line 2", "x_mm");
        assertThatThrownBy(() -> LayoutCsv.read(file("name,x,y\n\"a,1,2\nb\",3,4\nc,5,6\n")))
                .hasMessageContainingAll("line 2", "quotes");
    }

    @Test
    void gainsMatchNamesInEitherSpellingAndTakeUnitsFromTheirRow() throws IOException {
        Layout layout = LayoutCsv.read(file("name,x,y\nSüd,0,0\nb,1,0\n"));
        assertThat(GainsFile.read(file("name,amplitude,phase\n,-,deg\nb,2,90\nSu\u0308d,1,0\n"), layout)
                        .table()
                        .data)
                .containsExactly(new double[] {1, 0, 0, 2}, within(1e-15));
    }

    @Test
    void twoFrequenciesAreNotTakenForPolarisations() throws IOException {
        String rows = ",real,imag\n50,1,0\n50,2,0\n60,3,0\n60,4,0\n";
        assertThat(GainsFile.read(file("Freq (MHz)" + rows), Scenes.disc(2, 1, 0, 1))
                        .polarisations())
                .isEqualTo(1);
        assertThatThrownBy(() -> GainsFile.read(file("frequency" + rows), Scenes.disc(2, 1, 0, 1)))
                .hasMessageContaining("needs a unit");
    }

    @Test
    void totalIsNoSource() throws IOException {
        assertThat(CatalogueFile.read(file("name,az,el\na,10,5\nb,20,5\nTotal,30,10\n")))
                .extracting(NamedSource::name)
                .containsExactly("a", "b");
    }

    @ParameterizedTest
    @CsvSource({"Antenna,b,a,'name,x,y\na,0,0\nb,1,0'", "ID,2,1,'x,y\n0,0\n1,0'", "mic,1,0,'x,y\n0,0\n1,0'"})
    void columnOfTheLayoutsNamesOrdersTheGainsWhateverItIsCalled(
            String heading, String second, String first, String sensors) throws IOException {
        Layout layout = LayoutCsv.read(file(sensors));
        assertThat(GainsFile.read(file(heading + ",real,imag\n" + second + ",0,2\n" + first + ",1,0\n"), layout)
                        .table()
                        .data)
                .containsExactly(1, 0, 0, 2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"real,imag,flagged\n1,0,no\n2,3,yes\n", "real,imag,use\n1,0,1\n2,3,0\n"})
    void flaggedRowHasNoGain(String content) throws IOException {
        assertThat(GainsFile.read(file(content), Scenes.disc(2, 1, 0, 1)).table().data)
                .containsExactly(1, 0, 0, 0);
    }
}
