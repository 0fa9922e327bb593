package io.siml.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.siml.core.array.Vector3;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;

/** The system's Chromium, without a window and without the internet. */
final class Browser implements AutoCloseable {
    final ChromeDriver driver;

    Browser() {
        ChromeOptions options = new ChromeOptions()
                .setBinary(Programs.find("chromium").toFile())
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
        if (Programs.asRoot()) {
            options.addArguments("--no-sandbox");
        }
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(Programs.find("chromedriver").toFile())
                        .build(),
                options);
    }

    void resize(int width, int height) {
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of(
                        "width",
                        width,
                        "height",
                        height,
                        "deviceScaleFactor",
                        width < 600 ? 2 : 1,
                        "mobile",
                        width < 600));
    }

    WebElement find(String selector) {
        return driver.findElement(By.cssSelector(selector));
    }

    String text(String selector) {
        return (String)
                driver.executeScript("return document.querySelector(arguments[0])?.textContent ?? ''", selector);
    }

    void awaitText(String selector, String... parts) {
        await().atMost(Invocation.PATIENCE)
                .pollInSameThread()
                .untilAsserted(() -> assertThat(text(selector)).contains(parts));
    }

    /** A fingerprint of what the first map's canvas shows. */
    int picture() {
        return driver.executeScript("return document.querySelector('#maps .map').toDataURL()")
                .hashCode();
    }

    /** Moves the mouse to the brightest dot of the map's colours, found in the drawn picture alone. */
    private void pointAtBrightest() {
        String script = """
                const canvas = document.querySelector('#maps .map');
            canvas.scrollIntoView({ block: 'center' });
                const dots = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data;
                const warmth = (i) => (dots[i + 2] < 170 && dots[i] > 240 ? dots[i + 1] : 0);
                let best = 0;
                for (let i = 0; i < dots.length; i += 4) if (warmth(i) > warmth(best)) best = i;
                const place = [(best / 4) % canvas.width, best / 4 / canvas.width];
                return place.map((at) => Math.round(at - canvas.width / 2));
                """;
        List<?> offset = (List<?>) driver.executeScript(script);
        new Actions(driver)
                .moveToElement(
                        find("#maps .map"), ((Number) offset.get(0)).intValue(), ((Number) offset.get(1)).intValue())
                .perform();
    }

    Vector3 underThePointer() {
        pointAtBrightest();
        Matcher readout = Pattern.compile("az (.+)° +el (.+)° +value \\d").matcher(text("#maps .readout"));
        assertThat(readout.find()).as(text("#maps .readout")).isTrue();
        return Vector3.toward(Double.parseDouble(readout.group(1)), Double.parseDouble(readout.group(2)));
    }

    void screenshot(String name) throws IOException {
        Files.write(
                Files.createDirectories(Path.of("target", "screenshots")).resolve(name + ".png"),
                driver.getScreenshotAs(OutputType.BYTES));
    }

    List<String> errors() {
        return driver.manage().logs().get("browser").getAll().stream()
                .filter(entry -> entry.getLevel().equals(Level.SEVERE))
                .map(LogEntry::getMessage)
                .toList();
    }

    @Override
    public void close() {
        driver.quit();
    }
}
