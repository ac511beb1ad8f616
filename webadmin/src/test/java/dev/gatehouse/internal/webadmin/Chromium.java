package dev.gatehouse.internal.webadmin;

import dev.gatehouse.testkit.browser.OfflineChromium;
import java.util.Map;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** Gives every test the same browser, and closes it after the last. */
final class Chromium implements ParameterResolver {
  private record Running(ChromeDriver driver) implements AutoCloseable {
    @Override
    public void close() {
      driver.quit();
    }
  }

  @Override
  public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
    return parameter.getParameter().getType() == ChromeDriver.class;
  }

  @Override
  public ChromeDriver resolveParameter(ParameterContext parameter, ExtensionContext context) {
    return context
        .getRoot()
        .getStore(ExtensionContext.Namespace.GLOBAL)
        .getOrComputeIfAbsent(Running.class, key -> new Running(start()), Running.class)
        .driver();
  }

  private static ChromeDriver start() {
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(OfflineChromium.browser())
            .addArguments(OfflineChromium.arguments());
    options.setCapability("goog:loggingPrefs", Map.of("browser", "WARNING"));
    return new ChromeDriver(
        new ChromeDriverService.Builder().usingDriverExecutable(OfflineChromium.driver()).build(),
        options);
  }
}
