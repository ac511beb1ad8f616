package dev.gatehouse.server.limits;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * Goes to each limit of {@code docs/limits.md} and past it, on one server with a 128 MB heap. With
 * {@code -Dlimits=TEXT}, only to those whose name contains the text.
 */
class LimitsIT {
  private static SmallServer server;

  @BeforeAll
  static void start(@TempDir Path folder) throws Exception {
    server = new SmallServer(folder);
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  static Map<String, Method> cases() {
    return Stream.of(
            AccountLimits.class,
            CredentialLimits.class,
            RoleLimits.class,
            AwsPolicyLimits.class,
            ProviderLimits.class,
            BucketLimits.class,
            BrowserUploadLimits.class,
            FormLimits.class,
            NodeLimits.class,
            ShareLimits.class,
            LargeObjectLimits.class,
            StorageLimits.class)
        .flatMap(group -> Stream.of(group.getDeclaredMethods()))
        .filter(method -> method.isAnnotationPresent(Limit.class))
        .collect(
            Collectors.toMap(
                method -> method.getAnnotation(Limit.class).value(), method -> method));
  }

  @TestFactory
  Stream<DynamicTest> eachLimitHolds() throws IOException {
    Map<String, Method> cases = cases();
    return LimitRow.all().stream()
        .filter(row -> cases.containsKey(row.what()))
        .filter(row -> row.what().contains(System.getProperty("limits", "")))
        .map(row -> DynamicTest.dynamicTest(row.what(), () -> run(row, cases.get(row.what()))));
  }

  private static void run(LimitRow row, Method method) throws Throwable {
    LimitCases group =
        (LimitCases) method.getDeclaringClass().getDeclaredConstructor().newInstance();
    group.prepare(server, method.getName().toLowerCase(Locale.ROOT));
    Object[] figures = row.figures().toArray();
    for (int i = 0; i < figures.length; i++) {
      if (method.getParameterTypes()[i] == int.class) {
        figures[i] = row.figures().get(i).intValue();
      }
    }
    try {
      method.invoke(group, figures);
    } catch (InvocationTargetException e) {
      throw e.getCause();
    }
    assertThat(group.refusals).as("the statuses past the limit").isEqualTo(row.statuses());
    assertThat(server.process.output()).doesNotContain("OutOfMemoryError");
    group.owner.upload("/c/afterwards", "still here");
    assertThat(group.owner.read("/c/afterwards")).isEqualTo("still here");
  }
}
