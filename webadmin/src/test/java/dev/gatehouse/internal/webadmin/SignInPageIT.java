package dev.gatehouse.internal.webadmin;

import static dev.gatehouse.testkit.Eventually.soon;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.testkit.TestServer;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.chrome.ChromeDriver;

/** The filter's own sign-in form, under a context path and an unusual auth prefix. */
class SignInPageIT extends BrowserFixture {
  @Test
  void aPersonSignsInReturnsAndSignsOut() {
    ChromeDriver browser = page.driver();
    String wanted = site.http.base() + "/notes?q=a%20b";
    browser.get(wanted);
    assertThat(browser.findElement(By.tagName("button")).getCssValue("cursor"))
        .as("the policy lets the style through")
        .isEqualTo("pointer");

    browser.findElement(By.name("username")).sendKeys(PLAIN, Keys.TAB, "wrong", Keys.ENTER);
    soon(() -> assertThat(browser.getPageSource()).contains("Wrong user or password"));
    assertThat(site.served).isEmpty();
    browser.findElement(By.name("password")).sendKeys(Site.KEY, Keys.ENTER);
    soon(() -> assertThat(browser.getCurrentUrl()).isEqualTo(wanted));
    assertThat(site.served).containsOnly(PLAIN);
    assertThat(browser.executeScript("return document.cookie")).isEqualTo("");

    // Another port is the same site, so the browser sends the cookie with its form.
    try (TestServer neighbour =
        new TestServer("", context -> context.addServlet(new Form(wanted), "/*"))) {
      browser.get(neighbour.http().base() + "/");
      browser.findElement(By.tagName("button")).click();
      soon(() -> assertThat(browser.getPageSource()).contains("a page of another origin"));
    }

    browser.get(site.url() + "logout");
    browser.findElement(By.tagName("button")).click();
    soon(() -> assertThat(browser.getTitle()).isEqualTo("Sign in"));
    browser.get(wanted);
    assertThat(browser.getTitle()).isEqualTo("Sign in");
  }

  private static final class Form extends HttpServlet {
    private final String action;

    Form(String action) {
      this.action = action;
    }

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response)
        throws IOException {
      response.setContentType("text/html");
      response.getWriter().print("<form method=post action='" + action + "'><button>Go</button>");
    }
  }
}
