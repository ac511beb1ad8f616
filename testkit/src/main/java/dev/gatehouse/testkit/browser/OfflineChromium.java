package dev.gatehouse.testkit.browser;

import com.sun.security.auth.module.UnixSystem;
import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * How to start Chromium on loopback alone. With both programs named, Selenium downloads nothing.
 */
public final class OfflineChromium {
  private OfflineChromium() {}

  public static File browser() {
    return onPath("chromium");
  }

  public static File driver() {
    return onPath("chromedriver");
  }

  /** Every name under {@code .test} stands for 127.0.0.1, and no other name resolves. */
  public static List<String> arguments() {
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--disable-dev-shm-usage",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                // Processes for an address bar that nobody sees, and for pages that may never come.
                "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,SpareRendererForSitePerProcess",
                "--no-proxy-server",
                "--host-resolver-rules=MAP *.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"));
    if (new UnixSystem().getUid() == 0) {
      arguments.add("--no-sandbox");
    }
    return arguments;
  }

  private static File onPath(String program) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
        .map(folder -> new File(folder, program))
        .filter(File::canExecute)
        .findFirst()
        .orElseThrow(
            () -> new AssertionError(program + " is not on PATH; install chromium-driver"));
  }
}
