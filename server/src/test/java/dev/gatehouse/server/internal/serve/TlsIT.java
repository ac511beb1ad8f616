package dev.gatehouse.server.internal.serve;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.gatehouse.Settings;
import dev.gatehouse.server.fixture.ServerProcess;
import dev.gatehouse.server.fixture.Shell;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.internal.Stores;
import dev.gatehouse.testkit.CapturedLog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** TLS from the files that OpenSSL writes, with curl as a client that trusts only the root. */
class TlsIT {
  @TempDir static Path issued;
  @TempDir Path folder;

  @BeforeAll
  static void issueCertificates() throws Exception {
    new Shell(issued)
        .script(
            """
            issue() {
              name=$1; shift
              openssl req -x509 -days 2 -subj /CN=$name -key $name.key -out $name.crt "$@"
            }
            for name in root middle ec; do openssl ecparam -genkey -name prime256v1 -out $name.key; done
            openssl genrsa -traditional -out rsa.key 2048
            issue root
            issue middle -CA root.crt -CAkey root.key
            for leaf in ec rsa; do
              issue $leaf -CA middle.crt -CAkey middle.key \\
                -addext subjectAltName=DNS:localhost,IP:127.0.0.1
              cat $leaf.crt middle.crt > $leaf.chain
              openssl pkey -in $leaf.key -out $leaf.pkcs8
            done
            cat ec.key ec.crt ec.chain > ec.all
            cat ec.crt root.crt middle.crt > disordered.chain
            openssl pkey -in ec.key -aes128 -passout pass:word -out locked.pkcs8
            openssl rsa -in rsa.key -traditional -aes128 -passout pass:word -out locked.key
            head -c 300 rsa.key > cut.key
            openssl x509 -in ec.crt -outform der -out ec.der
            """)
        .succeeded();
  }

  @Test
  void everyKindOfKeyIsServedWithItsChain() throws Exception {
    Tls tls = tls("rsa.chain", "rsa.pkcs8");
    try (GatehouseServer server = serve(tls)) {
      assertThat(subjectAt(server.url())).isEqualTo("rsa");
      for (String pair :
          List.of(
              "ec.chain ec.key",
              "rsa.chain rsa.key",
              "ec.chain ec.pkcs8",
              "rsa.chain rsa.pkcs8",
              "ec.all ec.all")) {
        install(pair.split(" ", 2)[0], pair.split(" ", 2)[1]);
        assertThat(subjectAfterPolls(tls, server)).isEqualTo(pair.substring(0, pair.indexOf('.')));
      }

      for (String file : List.of("chain", "key")) {
        String text = Files.readString(issued.resolve("rsa." + file));
        Files.writeString(folder.resolve(file), text.replace("\n", " \r\n  "), UTF_16);
      }
      assertThat(subjectAfterPolls(tls, server)).isEqualTo("rsa");
    }
  }

  @Test
  void theOldPairServesUntilTheNewOneIsWhole() throws Exception {
    Tls tls = tls("ec.chain", "ec.key");
    try (GatehouseServer server = serve(tls);
        CapturedLog log = new CapturedLog()) {
      Files.delete(folder.resolve("key"));
      assertThat(subjectAfterPolls(tls, server)).isEqualTo("ec");
      for (String key : List.of("ec.key", "cut.key")) {
        install("rsa.chain", key);
        assertThat(subjectAfterPolls(tls, server)).isEqualTo("ec");
      }
      assertThat(log.text()).contains("there is no file", "is not the key of", "is cut short");

      install("rsa.chain", "rsa.key");
      assertThat(subjectAfterPolls(tls, server)).isEqualTo("rsa");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "ec.chain,rsa.key,is not the key of the first certificate",
    "ec.chain,root.key,is not the key of the first certificate",
    "ec.key,ec.chain,holds no PEM certificate",
    "ec.chain,ec.chain,must hold one PEM private key",
    "ec.chain,locked.pkcs8,has a passphrase",
    "rsa.chain,locked.key,has a passphrase",
    "rsa.chain,cut.key,is cut short",
    "disordered.chain,ec.key,followed by its issuer's",
    "ec.der,ec.key,ec.der",
    "ec.chain,none,there is no file"
  })
  void aPairThatCannotWorkIsRefusedWithTheCause(String chain, String key, String cause) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Tls(issued.resolve(chain), issued.resolve(key)))
        .withMessageContaining(cause);
  }

  @Test
  void serveGivesHttpsUrlsAndNoticesARenewalByItself() throws Exception {
    install("ec.chain", "ec.key");
    Shell shell = new Shell(folder);
    try (ServerProcess server =
        new ServerProcess(shell, "--tls-cert", "chain", "--tls-key", "key")) {
      String key = "X-Auth-Key: " + server.superAdminKey();
      assertThat(
              curl(
                  "-i",
                  "-H",
                  "X-Auth-User: .super_admin:.super_admin",
                  "-H",
                  key,
                  server.url() + "/auth/v1.0"))
          .contains("X-Storage-Url: https://127.0.0.1:");

      install("rsa.chain", "rsa.key");
      server.awaitOutput("Serving the new certificate");
      assertThat(subjectAt(server.url())).isEqualTo("rsa");
    }
    assertThat(shell.run(Shell.GATEHOUSE, "serve", "--port", "0", "--tls-key", "key").failedWith(2))
        .contains("--tls-cert");
  }

  @Test
  void anAdminCommandChecksTheCertificateAndItsName() throws Exception {
    Shell shell = new Shell(folder).with("ISSUED", issued.toString());
    shell
        .script(
            """
            "$JAVA_HOME/bin/keytool" -importcert -noprompt -file "$ISSUED/root.crt" \\
              -keystore trusted -storepass changeit
            """)
        .succeeded();
    Shell trusting =
        shell.with(
            "JAVA_OPTS",
            "-Djavax.net.ssl.trustStore=trusted -Djavax.net.ssl.trustStorePassword=changeit");
    Tls tls = tls("ec.chain", "ec.key");
    try (GatehouseServer server = serve(tls)) {
      String[] list = {Shell.GATEHOUSE, "list", "-K", "wrong", "-A", server.url() + "/auth/"};
      assertThat(trusting.run(list).failedWith(1)).containsPattern("failed: 40\\d ");
      assertThat(shell.run(list).failedWith(1)).contains("no reply came", "certification path");

      // This one is trusted too, but names no host.
      install("middle.crt", "middle.key");
      tls.poll();
      tls.poll();
      assertThat(trusting.run(list).failedWith(1)).contains("no reply came", "alternative names");
    }
  }

  private Tls tls(String chain, String key) throws IOException {
    install(chain, key);
    return new Tls(folder.resolve("chain"), folder.resolve("key"));
  }

  private void install(String chain, String key) throws IOException {
    Files.copy(issued.resolve(chain), folder.resolve("chain"), REPLACE_EXISTING);
    Files.copy(issued.resolve(key), folder.resolve("key"), REPLACE_EXISTING);
  }

  private GatehouseServer serve(Tls tls) {
    ObjectStore store = Stores.open("file:" + folder.resolve("store"), Map.of());
    return GatehouseServer.start(
        "127.0.0.1", 0, tls, Settings.builder(), "AUTH_", store, Clock.systemUTC());
  }

  private String subjectAfterPolls(Tls tls, GatehouseServer server) throws Exception {
    tls.poll();
    tls.poll();
    return subjectAt(server.url());
  }

  private String subjectAt(String url) throws Exception {
    String reply = curl("--write-out", "%{certs}", url + "/healthcheck");
    assertThat(reply).startsWith("OKSubject:");
    return reply.lines().findFirst().orElseThrow().replaceFirst(".*= ?", "");
  }

  private String curl(String... arguments) throws Exception {
    Stream<String> curl =
        Stream.of("curl", "-sS", "--cacert", issued.resolve("root.crt").toString());
    return new Shell(folder)
        .run(Stream.concat(curl, Stream.of(arguments)).toArray(String[]::new))
        .succeeded();
  }
}
