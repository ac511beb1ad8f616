package dev.gatehouse;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test an application that it configures and starts. */
abstract class AppTest {
  @TempDir Path folder;
  App app;

  @BeforeEach
  void createApp() throws IOException {
    app = new App(folder.resolve("store"));
  }

  @AfterEach
  void stopApp() {
    app.close();
  }
}
