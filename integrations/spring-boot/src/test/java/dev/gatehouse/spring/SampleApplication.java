package dev.gatehouse.spring;

import dev.gatehouse.Gatehouse;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;

@SpringBootConfiguration
@EnableAutoConfiguration
@Import(SampleController.class)
class SampleApplication {
  static final String PASSWORD = "correct hörse battery";

  /** Uses the API while beans are still being made. */
  @Bean
  InitializingBean users(Gatehouse gatehouse) {
    return () -> {
      gatehouse.signUp("acme", "boss", PASSWORD);
      gatehouse.createUser("acme", "ann", PASSWORD, "editors");
      gatehouse.createUser("acme", "bob", PASSWORD);
    };
  }
}
