package dev.gatehouse.jetty;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import java.lang.reflect.Method;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The views have only the methods that the filter calls, so they must grow when it does. */
class ServletViewsTest {
  private static final JavaClasses FILTER =
      new ClassFileImporter().importPackages("dev.gatehouse.internal");

  /** Under the handler, forms are refused and a stream shapes the reply: see SignedUrlsTest. */
  private static final List<String> ONLY_FOR_SERVLETS =
      List.of("FormPosts", "FormFile", "FileResponse", "TempUrlResponse");

  @Test
  void theRequestHasEveryMethodThatTheFilterCalls() {
    assertThat(calledOn(ServletRequest.class))
        .contains("getHeader")
        .isSubsetOf(methodsOf(CoreServletRequest.class));
  }

  @Test
  void theResponseHasEveryMethodThatTheFilterCalls() {
    assertThat(calledOn(ServletResponse.class))
        .contains("setHeader")
        .isSubsetOf(methodsOf(CoreServletResponse.class));
  }

  private static List<String> calledOn(Class<?> type) {
    return FILTER.stream()
        .filter(caller -> !ONLY_FOR_SERVLETS.contains(caller.getSimpleName()))
        .flatMap(caller -> caller.getCodeUnitAccessesFromSelf().stream())
        .filter(
            call -> isServletApi(call.getTargetOwner(), type) && !call.getName().equals("<init>"))
        .map(call -> call.getName())
        .distinct()
        .toList();
  }

  private static boolean isServletApi(JavaClass owner, Class<?> type) {
    return owner.getPackageName().startsWith("jakarta.servlet") && owner.isAssignableTo(type);
  }

  private static List<String> methodsOf(Class<?> view) {
    return Stream.of(view.getDeclaredMethods()).map(Method::getName).toList();
  }
}
