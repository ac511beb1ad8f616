package dev.gatehouse.server.deployment;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.unboundid.ldap.sdk.LDAPConnection;
import dev.gatehouse.AuthFilter;
import dev.gatehouse.server.fixture.ServerProcess;
import dev.gatehouse.server.fixture.Shell;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.SshSigner;
import java.io.File;
import java.io.IOException;
import java.lang.module.ModuleFinder;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The packaged libraries, with only what Maven gives an application that depends on them. */
class LibraryJarsIT {
  /** What Spring Security brings. */
  private static final long MAX_BYTES = 11_600_000;

  private static final String APPLICATION = ModularApplication.class.getName();
  private static final String MODULE =
      "module app { requires dev.gatehouse; requires org.eclipse.jetty.ee10.servlet; }";

  @TempDir Path folder;

  @Test
  void theAdminPageAndAllThatItBringsStayLight() throws Exception {
    List<Path> jars = webadminAndItsDependencies();
    long bytes = jars.stream().mapToLong(jar -> jar.toFile().length()).sum();

    assertThat(jars).contains(jarOf(AuthFilter.class)).allMatch(Files::isRegularFile);
    assertThat(bytes).as("bytes of %s", jars).isLessThan(MAX_BYTES);
    assertThat(Files.readString(Shell.ROOT.resolve("docs/embedding.md")))
        .contains("about " + Math.round(bytes / 1e6) + " MB");
  }

  @Test
  void theCopyOfBouncyCastleHasItsLicenceAndNoNameOfTheOriginal() throws Exception {
    try (JarFile jar = new JarFile(jarOf(AuthFilter.class).toFile())) {
      assertThat(jar.stream().filter(entry -> !entry.isDirectory()).map(JarEntry::getName))
          .allMatch(name -> name.startsWith("dev/gatehouse/") || name.startsWith("META-INF/"))
          .noneMatch(name -> name.matches("META-INF/(services/java\\.|versions/).*"));
      assertThat(jar.stream().map(JarEntry::getName))
          .contains("META-INF/NOTICE-mime4j", "META-INF/NOTICE-commons-io.txt");
      JarEntry licence = jar.getJarEntry("META-INF/LICENSE-bouncycastle.md");
      assertThat(new String(jar.getInputStream(licence).readAllBytes(), UTF_8))
          .contains("Legion of the Bouncy Castle", "Permission is hereby granted");
    }
  }

  @Test
  void anApplicationRunsOnTheModulePath() throws Exception {
    List<Path> jars = webadminAndItsDependencies();
    jars.addAll(onOwnClassPath("gatehouse-(ldap|storage-api)-.*|jetty-.*|jakarta\\.servlet-.*"));
    jars.add(jarOf(LDAPConnection.class));
    assertThat(ModuleFinder.of(jars.toArray(Path[]::new)).findAll())
        .extracting(module -> module.descriptor().name())
        .contains(
            "dev.gatehouse",
            "dev.gatehouse.admin",
            "dev.gatehouse.ldap",
            "dev.gatehouse.storage",
            "dev.gatehouse.store",
            "dev.gatehouse.webadmin");

    try (ServerProcess application = compileAndStart(jars)) {
      Http http = application.http();
      String token = application.addUser("test", "tester", "Admin").token();
      http.get("/hello").send().expect(401);
      assertThat(http.get("/hello").token(token).send().text()).isEqualTo("test:tester");
      assertThat(http.get("/auth/").send().text()).contains("<title>Gatehouse");
      assertThat(withJwt(http).send().text()).isEqualTo("test:tester");
      for (SshSigner signer :
          List.of(SshSigner.rsa(2048), SshSigner.ecdsa(384, 384), SshSigner.ed25519())) {
        assertThat(signedBy(signer, http).send().text()).isEqualTo("test:tester");
      }
    }
  }

  private ServerProcess compileAndStart(List<Path> jars) throws Exception {
    String modulePath = jars.stream().map(Path::toString).collect(joining(File.pathSeparator));
    String classes = folder.resolve("classes").toString();
    Path module = Files.writeString(folder.resolve("module-info.java"), MODULE);
    Path main =
        Shell.ROOT.resolve("server/src/test/java/" + APPLICATION.replace('.', '/') + ".java");
    String[] javac = {"-p", modulePath, "-d", classes, module.toString(), main.toString()};
    assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, javac)).isZero();
    return new ServerProcess(
        new Shell(folder)
            .withSettings(Map.of("super_admin_key", "key", "secret_key", "s".repeat(32))),
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "--module-path=" + classes + File.pathSeparator + modulePath,
            "--add-modules=ALL-DEFAULT,ALL-MODULE-PATH",
            "--module=app/" + APPLICATION));
  }

  private static Http.Request withJwt(Http http) {
    Http.Request login =
        http.post("/auth/v1/users/test:tester").body("{\"password\": \"testing\"}");
    String jwt = login.send().expect(200).json().path("token").asText();
    return http.get("/hello").header("Authorization", "Bearer " + jwt);
  }

  private static Http.Request signedBy(SshSigner signer, Http http) {
    Http.Request add = http.post("/auth/v2/test/tester/.ssh-keys").admin(".super_admin", "key");
    String fingerprint =
        add.body(signer.publicPem()).send().expect(201).json().path("fingerprint").asText();
    String now = SshSigner.date(Instant.now());
    String signature = signer.authorization("/test/tester/keys/" + fingerprint, "date: " + now);
    return http.get("/hello").header("Date", now).header("Authorization", signature);
  }

  private static List<Path> webadminAndItsDependencies() throws IOException {
    List<Path> jars = new ArrayList<>(onOwnClassPath("gatehouse-webadmin-.*"));
    assertThat(jars).as("the packaged gatehouse-webadmin").hasSize(1);
    entriesOf(Files.readString(Shell.ROOT.resolve("webadmin/target/classpath"))).forEach(jars::add);
    return jars;
  }

  private static List<Path> onOwnClassPath(String fileName) {
    return entriesOf(System.getProperty("java.class.path"))
        .filter(entry -> entry.getFileName().toString().matches(fileName))
        .toList();
  }

  private static Stream<Path> entriesOf(String classPath) {
    return Stream.of(classPath.strip().split(File.pathSeparator)).map(Path::of);
  }

  private static Path jarOf(Class<?> type) throws URISyntaxException {
    return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
  }
}
