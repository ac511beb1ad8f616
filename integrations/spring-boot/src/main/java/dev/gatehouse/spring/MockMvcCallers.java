package dev.gatehouse.spring;

import static java.util.Objects.requireNonNull;

import dev.gatehouse.TestCaller;
import dev.gatehouse.spring.internal.MockedCaller;
import org.springframework.test.web.servlet.request.RequestPostProcessor;

/**
 * Gives a MockMvc request a caller that need not exist in the store:
 *
 * <pre>{@code
 * mvc.perform(get("/t/acme/edit").with(caller(TestCaller.user("acme:alice", "editors"))))
 * }</pre>
 */
public final class MockMvcCallers {
  private MockMvcCallers() {}

  /** Sends the request as this caller. {@code gatehouse.routes} and method security still apply. */
  public static RequestPostProcessor caller(TestCaller caller) {
    MockedCaller mocked = new MockedCaller(requireNonNull(caller));
    return request -> {
      request.setAttribute(MockedCaller.ATTRIBUTE, mocked);
      return request;
    };
  }
}
