package io.siml.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigurationTest extends SmallRecording {
    @Test
    void flagsWinOverAnArraysEntryWhichWinsOverTheTopOfTheFile() throws IOException {
        Path config = config("""
                kafka: localhost:9092
                json: yes
                array: array.csv
                out: maps
                frequency: 299792458
                peaks: 1
                pixels: 10
                arrays:
                  - name: 007
                    peaks: 2
                    pixels: 20
                  - {name: no, frequency: 1MHz}
                """);

        JsonNode result = Invocation.run("image", recording, "--name 007 --pixels 30 --config", config)
                .finalResults()
                .get(0);

        assertThat(result.get("array").asText()).isEqualTo("007");
        assertThat(result.get("frequency_hz").asDouble()).isEqualTo(299_792_458);
        assertThat(result.get("peaks")).hasSize(2);
        assertThat(Fixtures.map(folder, result)).hasSize(900);
        assertThat(Path.of(result.get("fits").asText())).startsWith(folder.resolve("maps"));
        Invocation.run("image", recording, "--config", config).assertRefused("2 arrays", "--name");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "pixel: 64|'pixel' is not known here. Did you mean 'pixels'?",
                "pixels: many|line 1: pixels: 'many' is not a whole number",
                "{peaks: 1, peaks: 2}|given twice",
                "window:|has no value",
                "arrays: [{window: 1s}]|'window' is not known here",
                "arrays: 3|is a list",
                "source: [{az: 1}]|source",
                "[1, 2]|key: value",
                "peaks: [1|not valid YAML"
            })
    void badConfigurationNamesTheFileAndTheCause(String text, String cause) throws IOException {
        Object[] command = text.startsWith("source")
                ? new Object[] {"simulate", "--config", config(text)}
                : new Object[] {"image", recording, "--config", config(text)};
        Invocation.run(command).assertRefused("siml.yaml", cause);
    }

    @Test
    void configurationInACodePageIsRefusedOnlyWhereALetterMatters() throws IOException {
        Path config = folder.resolve("siml.yaml");
        Files.writeString(config, "peaks: 1 # Süd", StandardCharsets.ISO_8859_1);
        assertThat(image("--config " + config).finalResults().get(0).get("peaks"))
                .hasSize(1);
        Files.writeString(config, "name: Süd", StandardCharsets.ISO_8859_1);
        image("--config " + config).assertRefused("siml.yaml", "UTF-8");
    }

    @Test
    void configurationPastedFromAWebPageIsRead() throws IOException {
        assertThat(image("--config " + config("```yaml\npeaks:\u00A01\n```\n"))
                        .finalResults()
                        .get(0)
                        .get("peaks"))
                .hasSize(1);
    }
}
