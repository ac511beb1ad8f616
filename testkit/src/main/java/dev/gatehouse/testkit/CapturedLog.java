package dev.gatehouse.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.lang.reflect.Field;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.simple.SimpleLogger;
import org.slf4j.simple.SimpleLoggerFactory;
import org.slf4j.spi.LocationAwareLogger;

/** Collects what is logged while it is open. */
public final class CapturedLog implements AutoCloseable {
  private static final String LEVEL_PROPERTY = SimpleLogger.LOG_KEY_PREFIX + "dev.gatehouse";

  private boolean verbose;
  private final PrintStream original = System.err;
  private final ByteArrayOutputStream captured = new ByteArrayOutputStream();

  public CapturedLog() {
    System.setErr(new PrintStream(captured, true, UTF_8));
  }

  /** Collects what the product logs at every level, where tests otherwise get INFO and above. */
  public static CapturedLog atEveryLevel() {
    CapturedLog log = new CapturedLog();
    log.verbose = true;
    System.setProperty(LEVEL_PROPERTY, "trace");
    setLevels(LocationAwareLogger.TRACE_INT);
    return log;
  }

  /** A simple logger reads its level once, and has no way to change it. */
  private static void setLevels(int level) {
    try {
      Field loggers = SimpleLoggerFactory.class.getDeclaredField("loggerMap");
      Field current = SimpleLogger.class.getDeclaredField("currentLogLevel");
      loggers.setAccessible(true);
      current.setAccessible(true);
      for (Object logger : ((Map<?, ?>) loggers.get(LoggerFactory.getILoggerFactory())).values()) {
        if (((Logger) logger).getName().startsWith("dev.gatehouse")) {
          current.setInt(logger, level);
        }
      }
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("slf4j-simple has changed", e);
    }
  }

  public String text() {
    return captured.toString(UTF_8);
  }

  @Override
  public void close() {
    if (verbose) {
      System.clearProperty(LEVEL_PROPERTY);
      setLevels(LocationAwareLogger.INFO_INT);
    }
    System.setErr(original);
    original.print(text());
  }
}
