package dev.gatehouse.spring;

import static dev.gatehouse.spring.MockMvcCallers.caller;
import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;

import dev.gatehouse.TestCaller;
import dev.gatehouse.spring.internal.MockedCaller;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.autoconfigure.web.servlet.WebMvcTest;
import org.springframework.test.web.servlet.assertj.MockMvcTester;

/** In Boot's slice for controllers, which has only the auto-configurations that ask to be in it. */
@WebMvcTest
class MockMvcCallersTest {
  private static final TestCaller EDITOR = TestCaller.user("globex:eve", "editors");
  private static final TestCaller ADMIN = TestCaller.admin("globex:max");

  @Autowired MockMvcTester mvc;
  @Autowired SampleController controller;

  @Test
  void callerReachesParametersAndAnnotations() {
    assertThat(mvc.perform(get("/t/globex/me").with(caller(EDITOR))))
        .hasBodyTextEqualTo("globex:eve");
    assertThat(mvc.perform(get("/edit").with(caller(EDITOR)))).hasBodyTextEqualTo("edited by eve");
    assertThat(mvc.perform(get("/manage").with(caller(ADMIN)))).hasBodyTextEqualTo("managed");
  }

  @Test
  void routesAndAnnotationsStillRefuse() {
    int before = controller.runs();

    assertThat(mvc.perform(get("/t/acme/me").with(caller(EDITOR)))).hasStatus(403);
    assertThat(mvc.perform(get("/edit").with(caller(ADMIN)))).hasStatus(403);
    assertThat(mvc.perform(get("/me"))).hasStatus(401);
    // A proxy that speaks AJP can set attributes, but only to text.
    assertThat(mvc.perform(get("/me").requestAttr(MockedCaller.ATTRIBUTE, "globex:eve")))
        .hasStatus(401);
    assertThat(controller.runs()).isEqualTo(before);
  }
}
