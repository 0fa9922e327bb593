package io.siml.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.siml.core.array.Vector3;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;

/** The walk-through's own commands, with a real browser. Screenshots go to target/screenshots. */
class WalkthroughIT {
    @TempDir
    Path folder;

    private int page;
    private int kafka;

    private Invocation type(String start, String... more) throws IOException {
        return Invocation.spawn(
                folder,
                Manual.command("walkthrough.md", "./siml " + start)
                        .replace("./siml ", "")
                        .replace("8080", "" + page)
                        .replace("9092", "" + kafka)
                        .replace("localhost", "127.0.0.1"),
                String.join(" ", more));
    }

    @Test
    void flareIsFoundInTheFileAndLiveAndEachBreakIsExplained() throws Exception {
        page = Programs.freePort();
        kafka = Programs.freePort();
        try (Browser browser = new Browser();
                Invocation broker = type("broker")) {
            assertThat(type("simulate").status()).isZero();
            JsonNode inFile = lookAtTheRecording(browser);
            broker.awaitAddress();
            try (Invocation job = type("run")) {
                browser.driver.get(job.awaitUrl());
                browser.awaitText("#warning", "No records have come", "sky does not exist");
                try (Invocation replay = type("replay")) {
                    browser.awaitText("#alerts .new-source", "New source at az 1");
                    assertThat(replay.status()).isZero();
                }
                acknowledge(browser, job.awaitUrl(), inFile);
                try (Invocation replay = type("replay", "--name other")) {
                    browser.awaitText("#warning", "dead-letters", "other");
                    browser.screenshot("trouble");
                    assertThat(replay.stop()).isNotZero();
                }
                try (Invocation replay = type("replay", "--start 2020-01-01T00:00:00Z")) {
                    browser.awaitText("#warning", "too late", "2020-01-01");
                    assertThat(replay.stop()).isNotZero();
                }
                job.awaitMessage("too late");
                assertThat(job.stop()).isZero();
            }
            try (Invocation archive = type("dashboard")) {
                browser.driver.get(archive.awaitUrl());
                browser.awaitText("#alerts .seen", "New source");
            }
        }
    }

    private JsonNode lookAtTheRecording(Browser browser) throws Exception {
        try (Invocation image = type("image")) {
            image.awaitMessage("All is imaged");
            JsonNode alerts = Fixtures.json(image.awaitUrl() + "api/alerts");
            assertThat(alerts).hasSize(1);
            assertThat(alerts.at("/0/raised").asText()).isEqualTo("1970-01-01T00:00:15Z");
            assertThat(Fixtures.direction(alerts.get(0)).degreesFrom(Vector3.toward(120, 38)))
                    .isLessThan(1);
            browser.resize(1200, 730);
            browser.driver.get(image.awaitUrl());
            browser.awaitText("#state", "Recording");
            browser.awaitText("#alerts", "New source");
            browser.find("#alerts .new-source button").click();
            browser.awaitText("#plot-evidence", "the map at its place");
            browser.driver.get(browser.find("#evidence-link").getDomProperty("href"));
            browser.awaitText("#plot-evidence", "the map at its place");
            browser.screenshot("evidence");
            assertThat(Fixtures.get(browser.find("#evidence-fits").getDomProperty("href"))
                            .body())
                    .contains("DATE-OBS= '1970-01-01T00:00:15", "SIGNIFICANCE");
            browser.resize(390, 1900);
            browser.screenshot("evidence-phone");
            browser.resize(1440, 1200);
            browser.find("#evidence-close").click();
            browser.find("#layer").sendKeys("Sig");
            browser.awaitText("#maps .ticks", "7.5");
            assertThat(browser.underThePointer().degreesFrom(Vector3.toward(120, 38)))
                    .isLessThan(3);
            assertThat(browser.errors()).isEmpty();
            assertThat(image.stop()).isZero();
            return alerts.get(0);
        }
    }

    private static void acknowledge(Browser browser, String url, JsonNode inFile) throws Exception {
        JsonNode live = Fixtures.json(url + "api/alerts")
                .valueStream()
                .filter(alert -> alert.get("kind").asText().equals("new-source"))
                .findFirst()
                .orElseThrow();
        assertThat(Fixtures.direction(live).degreesFrom(Fixtures.direction(inFile)))
                .isLessThan(1.5);
        HttpRequest fromElsewhere = HttpRequest.newBuilder(URI.create(url + "api/alerts/acknowledge?id="
                        + URLEncoder.encode(live.get("id").asText(), UTF_8)))
                .header("Origin", "http://elsewhere.invalid")
                .POST(HttpRequest.BodyPublishers.noBody())
                .build();
        assertThat(Fixtures.HTTP
                        .send(fromElsewhere, HttpResponse.BodyHandlers.discarding())
                        .statusCode())
                .isEqualTo(403);
        assertThat(Fixtures.get(url + "api/alerts").body()).doesNotContain("acknowledged");
        browser.driver.executeScript("document.querySelector('#alerts .new-source .acknowledge').click()");
        browser.awaitText("#alerts .seen", "New source");
    }

    @Test
    void acousticCameraHasItsPhotographAxesZoomAndWaterfall() throws Exception {
        Path sound = RealData.find("respeaker/one-source.wav");
        Path photo = Path.of("../docs/images/loudspeakers.png").toAbsolutePath();
        Object[] recording = {
            "image",
            sound,
            "--array",
            sound.resolveSibling("array.csv"),
            "--channels 1000,1400 --window 500ms --pixels 32 --plane=-2,1,-1.5,1.5,0.5 --no-png --database none --out",
            folder
        };
        assertThat(Invocation.run(recording).status()).isZero();
        try (Browser browser = new Browser();
                Invocation archive = Invocation.start("dashboard --port 0 --out", folder, "--photo", photo)) {
            browser.resize(1440, 1500);
            browser.driver.get(archive.awaitUrl() + "?scale=db&low=-60&high=-30");
            browser.awaitText("#maps .ticks", "-60.0 dB", "-30.0 dB");
            browser.awaitText("#waterfall-hertz", "1.375 kHz", "1 kHz");
            WebElement waterfall = browser.find("#waterfall");
            new Actions(browser.driver)
                    .moveToElement(waterfall, 0, 2 - waterfall.getSize().height / 2)
                    .click()
                    .perform();
            browser.awaitText("#frequency option:checked", "1.375 kHz");
            browser.awaitText("#time", "00:00:02");
            browser.find("#scale").sendKeys("Linear");
            browser.screenshot("acoustic");
            int whole = browser.picture();
            browser.find("#maps .zoom-in").click();
            assertThat(browser.picture()).isNotEqualTo(whole);
            assertThat(browser.errors()).isEmpty();
        }
    }
}
