import static org.awaitility.Awaitility.await;

import dev.gatehouse.testkit.browser.OfflineChromium;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** Headless Chromium, which can reach only the loopback address. */
final class Browser implements AutoCloseable {
  private final ChromeDriver driver;

  Browser() {
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder()
                .usingDriverExecutable(OfflineChromium.driver())
                .build(),
            new ChromeOptions()
                .setBinary(OfflineChromium.browser())
                .addArguments(OfflineChromium.arguments()));
  }

  void open(String url) {
    driver.get(url);
  }

  /** Sets a field at once. Typing it takes a round trip for each key. */
  void fill(String name, String value) {
    driver.executeScript("arguments[0].value = arguments[1]", field(name), value);
  }

  void tick(String name) {
    field(name).click();
  }

  /** Clicks a link or a button, and waits for the page that it leads to. */
  void click(String text) {
    driver.executeScript("window.isOld = true");
    driver
        .findElement(By.xpath("//*[self::a or self::button][normalize-space()='" + text + "']"))
        .click();
    waitUntil(() -> (Boolean) evaluate("!window.isOld && document.readyState == 'complete'"));
  }

  /** Posts a form that the page does not offer, and returns the status. */
  long post(String url, String form) {
    return (Long)
        driver.executeScript(
            "return fetch(arguments[0], {method: 'POST', body: new URLSearchParams(arguments[1])})"
                + ".then(response => response.status)",
            url,
            form);
  }

  String url() {
    return driver.getCurrentUrl();
  }

  long status() {
    return (Long) evaluate("performance.getEntriesByType('navigation')[0].responseStatus");
  }

  String text(String selector) {
    return driver.findElement(By.cssSelector(selector)).getText();
  }

  List<String> texts(String selector) {
    return driver.findElements(By.cssSelector(selector)).stream().map(WebElement::getText).toList();
  }

  @Override
  public void close() {
    driver.quit();
  }

  private WebElement field(String name) {
    waitUntil(() -> !driver.findElements(By.name(name)).isEmpty());
    return driver.findElement(By.name(name));
  }

  private Object evaluate(String expression) {
    return driver.executeScript("return " + expression);
  }

  private static void waitUntil(Callable<Boolean> condition) {
    await()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(25))
        .atMost(Duration.ofMinutes(1))
        .ignoreExceptions()
        .until(condition);
  }
}
