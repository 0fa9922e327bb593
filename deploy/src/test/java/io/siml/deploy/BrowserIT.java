package io.siml.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.siml.core.array.Vector3;
import io.siml.deploy.broker.EmbeddedBroker;
import io.siml.ingest.simulate.DemoSky;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;

/** The demo's page in a real browser. Screenshots go to target/screenshots. */
class BrowserIT {
    private static final String NAME = "<img/src=x>&amp;";

    @TempDir
    Path folder;

    @Test
    void operatorWatchesTheDemoReplaysItAndOutlastsARestart() throws Exception {
        int port = Programs.freePort();
        try (Browser browser = new Browser()) {
            try (Invocation demo = Invocation.start(
                    "demo --method siml,mvdr --no-png --fail sensor=17,from=10s --name",
                    NAME,
                    "--port",
                    port,
                    "--out",
                    folder)) {
                browser.resize(1440, 1200);
                browser.driver.get(demo.awaitUrl());
                browser.awaitText("#maps .empty", "No data yet");
                browser.screenshot("empty");
                browser.awaitText("#state", "Live");
                int first = browser.picture();
                await().atMost(Invocation.PATIENCE).pollInSameThread().until(() -> browser.picture() != first);

                browser.awaitText("#alerts .open.new-source", "New source at az 1", NAME);
                browser.awaitText("#flagged", "Sensor 17: dead");
                browser.awaitText("#plot-power", "Flare star", "Beacon");
                assertThat(browser.text("#array")).isEqualTo(NAME);
                assertThat(browser.driver.findElements(By.tagName("img"))).hasSize(1);

                replay(browser);
                browser.find("#evidence-close").click();
                browser.driver.executeScript("scrollTo(0, 0)");
                browser.screenshot("desktop");
                sideBySideOnAPhone(browser);
                assertThat(browser.errors()).isEmpty();
                assertThat(demo.stop()).isZero();
            }
            browser.awaitText("#warning", "connection is lost");
            try (EmbeddedBroker broker = new EmbeddedBroker(0, Optional.empty(), Map.of());
                    Invocation dashboard = Invocation.start(
                            "dashboard --topic t --kafka", broker.address(), "--port", port, "--out", folder)) {
                dashboard.awaitUrl();
                browser.awaitText("#warning", "No records have come");
                browser.find("#slider").sendKeys(Keys.HOME);
                browser.awaitText("#state", "Replay");
                assertThat(browser.text("#maps .empty")).isEmpty();
                plotsDoNotDependOnTheUnit(browser);
                abandonedAlertCanBeRaisedAgain(browser);
            }
        }
    }

    private static void plotsDoNotDependOnTheUnit(Browser browser) {
        List<?> drops = (List<?>) browser.driver.executeAsyncScript("""
                const plots = new (await import('./page/plots.js')).Plots(() => {});
                document.querySelectorAll('.uplot').forEach((old) => old.remove());
                const Chart = uPlot, charts = [];
                window.uPlot = new Proxy(Chart, { construct: (_, all) => charts[charts.push(new Chart(...all)) - 1] });
                const drops = [];
                for (const unit of [1, 1e-30, 1e35]) {
                  const curve = [3, 2].map((y) => y * unit).map((y, i) => ({ millis: i, low: y, mean: y, high: y }));
                  plots.showTrends({ curves: { noise_floor: curve }, places: {}, stepMillis: 1 }, [0, 1]);
                  plots.showWindow({ eigenvalues: [3 * unit, 2e-3 * unit] });
                  await null;
                  const own = charts.filter((chart) => chart.data[1].length === 2).slice(0, 2);
                  drops.push(own.map((chart) => chart.data[1].map((y) => chart.valToPos(y, 'y')))
                    .map(([high, low]) => Math.round(low - high)));
                }
                arguments[0](drops);
                """);
        assertThat((List<?>) drops.get(0)).hasSize(2).allMatch(pixels -> (Long) pixels > 40);
        assertThat(Set.copyOf(drops)).hasSize(1);
    }

    private static void abandonedAlertCanBeRaisedAgain(Browser browser) {
        assertThat(browser.driver.executeAsyncScript("""
                        const list = new (await import('./page/alerts.js')).AlertList(() => {});
                        const open = (id) => ({ id, kind: 'sensor', message: id, raised: '2026-01-01T00:00:00Z' });
                        const cleared = (id, why) => ({ ...open(id), cleared: open(id).raised, cleared_message: why });
                        list.add([cleared('a', 'The job has restarted.'), cleared('b', 'Fine.'), open('a'), open('b')]);
                        arguments[0](document.querySelector('#alert-count').textContent);
                        """)).isEqualTo("1 open");
    }

    private void replay(Browser browser) throws Exception {
        browser.find("#alerts .new-source button").click();
        browser.awaitText("#state", "Replay");
        assertThat(browser.underThePointer().degreesFrom(DemoSky.FLARE.directionAt(0)))
                .isLessThan(1.5);
        String link = browser.find("#link").getDomProperty("href");
        String flareTime = browser.text("#time");

        browser.find("#slider").sendKeys(Keys.ARROW_LEFT);
        await().pollInSameThread().until(() -> browser.text("#time").compareTo(flareTime) < 0);
        Vector3 brightest = browser.underThePointer();
        assertThat(DemoSky.SOURCES)
                .anyMatch(source ->
                        source.directionAt(DemoSky.FLARE.spell().from() - 0.5).degreesFrom(brightest) < 1.5);
        assertThat(Fixtures.get(browser.find("#fits").getDomProperty("href")).body())
                .startsWith("SIMPLE")
                .contains("DATE-OBS= '"
                        + browser.text("#time").replace(" UTC", "").replace(' ', 'T'));

        browser.driver.get(link);
        browser.awaitText("#time", flareTime);
        browser.find("#maps .map").sendKeys(Keys.ARROW_UP);
        browser.awaitText("#maps .readout", "el 89.1");
        browser.find("#play").sendKeys(Keys.ENTER);
        browser.awaitText("#state", "Live");
    }

    private void sideBySideOnAPhone(Browser browser) throws IOException {
        browser.find("#compare").sendKeys("mvdr");
        browser.find("#scale").sendKeys("Log");
        browser.awaitText("#maps figure + figure .method", "mvdr");
        browser.screenshot("side-by-side");
        browser.resize(390, 1900);
        await().pollInSameThread()
                .untilAsserted(
                        () -> assertThat(browser.driver.executeScript("return document.documentElement.scrollWidth"))
                                .isEqualTo(390L));
        browser.screenshot("phone");
    }
}
