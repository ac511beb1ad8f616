package dev.gatehouse.server.proxies;

import static dev.gatehouse.testkit.Eventually.soon;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;

import dev.gatehouse.testkit.browser.OfflineChromium;
import java.util.List;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** A person with Chromium. Each step returns once the next page has loaded. */
final class Visitor implements AutoCloseable {
  private static final String HAS_ARRIVED =
      "return !window.leaving && document.readyState == 'complete'";

  private static final String FAULTS =
      """
      return axe.run({preload: false}).then(({violations}) =>
          violations.flatMap(({id, nodes}) => nodes.map((node) => id + ': ' + node.html)));
      """;

  private final ChromeDriver browser =
      new ChromeDriver(
          new ChromeDriverService.Builder().usingDriverExecutable(OfflineChromium.driver()).build(),
          new ChromeOptions()
              .setBinary(OfflineChromium.browser())
              .addArguments(OfflineChromium.arguments()));

  void open(String url) {
    browser.get(url);
  }

  void signIn(String user, String password) {
    browser.findElement(By.name("username")).sendKeys(user);
    browser.findElement(By.name("password")).sendKeys(password);
    submit();
  }

  /** Has the present page post a form. */
  void post(String url) {
    browser.executeScript(
        "document.body.innerHTML = `<form method=post action='${arguments[0]}'><button>Go`", url);
    submit();
  }

  void submit() {
    browser.executeScript("window.leaving = true");
    browser.findElement(By.tagName("button")).click();
    soon(() -> assertThat(browser.executeScript(HAS_ARRIVED)).isEqualTo(true));
  }

  /** Unlike the steps above, these three wait for their element, and not for the next page. */
  void click(String label) {
    await(By.xpath("(//a|//button)[normalize-space()='" + label + "']")).click();
  }

  void type(String field, String text) {
    await(By.name(field)).sendKeys(text);
  }

  String textOf(String selector) {
    return await(By.cssSelector(selector)).getText().strip();
  }

  /** Waits for a page with this text, and has axe inspect it. */
  void expectAccessible(String text) {
    soon(() -> assertThat(browser.getPageSource()).contains(text));
    browser.executeScript(contentOf(requireNonNull(getClass().getResource("/axe.min.js")), UTF_8));
    assertThat((List<?>) browser.executeScript(FAULTS)).as(text).isEmpty();
  }

  private WebElement await(By what) {
    soon(() -> assertThat(browser.findElements(what)).as(browser::getPageSource).isNotEmpty());
    return browser.findElement(what);
  }

  String address() {
    return requireNonNull(browser.getCurrentUrl());
  }

  String text() {
    return browser.findElement(By.tagName("body")).getText().strip();
  }

  @Override
  public void close() {
    browser.quit();
  }
}
