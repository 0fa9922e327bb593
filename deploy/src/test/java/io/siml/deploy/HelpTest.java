package io.siml.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class HelpTest {

    @Test
    void helpLeadsWithExamplesThatParseAndGroupsEveryOptionThatTheCommandTakes() {
        for (String command : List.of(
                "demo", "run", "dashboard", "image", "check", "movie", "replay", "simulate", "calibrate", "broker")) {
            String help = Invocation.run(command, "--help").out();
            assertThat(help.lines().filter(line -> line.startsWith("  siml " + command)))
                    .isNotEmpty()
                    .allSatisfy(line -> assertThat(Invocation.run(line.replace("  siml ", ""), "--help")
                                    .err())
                            .isEmpty());
            assertThat(help.substring(help.indexOf("General:")).lines().filter(line -> line.matches(" {2,6}-.*")))
                    .as(command)
                    .hasSizeBetween(4, command.equals("broker") ? 6 : 4);
        }
        assertThat(Invocation.run("replay --help").out()).doesNotContain("--conjugate");
    }
}
