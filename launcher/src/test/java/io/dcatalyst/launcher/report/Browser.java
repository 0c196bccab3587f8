package io.dcatalyst.launcher.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import io.dcatalyst.common.io.Json;
import io.dcatalyst.common.testing.Shared;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.logging.Level;
import org.openqa.selenium.By;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.logging.LoggingPreferences;

/** Headless Chromium, for testing pages. */
public final class Browser implements AutoCloseable {
  private final ChromeDriver driver;

  public Browser() {
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(onPath("chromium"))
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--disable-dev-shm-usage",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    LoggingPreferences logs = new LoggingPreferences();
    logs.enable(LogType.BROWSER, Level.ALL);
    logs.enable(LogType.PERFORMANCE, Level.ALL);
    options.setCapability("goog:loggingPrefs", logs);
    ChromeDriverService service =
        new ChromeDriverService.Builder()
            .usingDriverExecutable(onPath("chromedriver"))
            .withTimeout(Duration.ofMinutes(2))
            .build();
    driver = new ChromeDriver(service, options);
  }

  private static File onPath(String program) {
    Optional<Path> found =
        Splitter.on(File.pathSeparator)
            .splitToStream(System.getenv("PATH"))
            .map(folder -> Path.of(folder, program))
            .filter(Files::isExecutable)
            .findFirst();
    Shared.require(found.isPresent(), program + " is not on the PATH");
    return found.orElseThrow().toFile();
  }

  /** Opens a page, which must log nothing, fetch nothing and fit the width. */
  public void open(Path page, int width) {
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", 800, "deviceScaleFactor", 1, "mobile", width < 600));
    requests();
    driver.get(page.toUri().toString());
    driver.executeAsyncScript("requestAnimationFrame(() => setTimeout(arguments[0]))");
    assertThat(driver.manage().logs().get(LogType.BROWSER).getAll()).as("console").isEmpty();
    assertThat(requests()).as("requests").containsExactly(page.toUri().toString());
    assertThat((Long) evaluate("document.documentElement.scrollWidth"))
        .as("page width")
        .isLessThanOrEqualTo(width);
  }

  /** Since the last call, and without those that the browser answers from within itself. */
  private List<String> requests() {
    return driver.manage().logs().get(LogType.PERFORMANCE).getAll().stream()
        .map(entry -> (Map<?, ?>) Json.read("log", entry.getMessage()).get("message"))
        .filter(event -> event.get("method").equals("Network.requestWillBeSent"))
        .map(event -> (Map<?, ?>) ((Map<?, ?>) event.get("params")).get("request"))
        .map(request -> (String) request.get("url"))
        .filter(url -> !url.startsWith("data:") && !url.startsWith("chrome"))
        .toList();
  }

  /** Moves the mouse to the middle of the first element that a CSS selector matches. */
  public void pointAt(String selector) {
    new Actions(driver).moveToElement(driver.findElement(By.cssSelector(selector))).perform();
  }

  /** Drags the mouse to the right from where it is. */
  public void drag(int pixels) {
    new Actions(driver).clickAndHold().moveByOffset(pixels, 0).release().perform();
  }

  public Object evaluate(String expression) {
    return driver.executeScript("return " + expression);
  }

  /** The text of each element that a CSS selector matches. */
  public List<String> texts(String selector) {
    String script = "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)";
    List<?> texts = (List<?>) driver.executeScript(script, selector);
    return texts.stream().map(text -> text.toString().strip().replaceAll("\\s+", " ")).toList();
  }

  /** For each plot, how many of its pixels are coloured; axes and grids are grey. */
  public List<Long> inkByPlot() {
    List<?> counts =
        (List<?>)
            evaluate(
                """
                [...document.querySelectorAll('canvas')].map(canvas => {
                  const p = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data;
                  let count = 0;
                  for (let i = 0; i < p.length; i += 4) {
                    if (p[i + 3] > 200 && Math.abs(p[i] - p[i + 2]) > 60) count++;
                  }
                  return count;
                })""");
    return counts.stream().map(Long.class::cast).toList();
  }

  @Override
  public void close() {
    driver.quit();
  }
}
