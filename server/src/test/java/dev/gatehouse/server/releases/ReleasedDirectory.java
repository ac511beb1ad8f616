package dev.gatehouse.server.releases;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.unboundid.ldap.listener.InMemoryDirectoryServer;
import com.unboundid.ldap.listener.InMemoryDirectoryServerConfig;
import com.unboundid.ldap.listener.InMemoryListenerConfig;
import com.unboundid.ldap.sdk.DN;
import com.unboundid.util.ssl.SSLUtil;
import com.unboundid.util.ssl.cert.PublicKeyAlgorithmIdentifier;
import com.unboundid.util.ssl.cert.SignatureAlgorithmIdentifier;
import com.unboundid.util.ssl.cert.X509Certificate;
import dev.gatehouse.server.fixture.InProcessServer;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.util.UUID;
import javax.net.ssl.KeyManagerFactory;

/** People from LDAP, with their directory passwords and one of them disabled, since 0.2.0. */
final class ReleasedDirectory implements AutoCloseable {
  private static final String BASE = "dc=example";
  private static final String PASSWORD = "in the directory only";

  private final InMemoryDirectoryServer ldap;
  private final Path data;
  private final Path certificate;

  /** Starts the same directory each time, but on a new port and with a new certificate. */
  ReleasedDirectory(Path data, Path scratch) throws Exception {
    this.data = data;
    this.certificate = scratch.resolve("directory.pem");
    InMemoryDirectoryServerConfig config = new InMemoryDirectoryServerConfig(BASE);
    config.setSchema(null);
    config.setListenerConfigs(
        InMemoryListenerConfig.createLDAPSConfig(
            "ldaps",
            InetAddress.getLoopbackAddress(),
            0,
            selfSigned().createSSLServerSocketFactory(),
            null));
    ldap = new InMemoryDirectoryServer(config);
    ldap.add("dn: " + BASE, "objectClass: domain");
    addPerson("ann", false);
    addPerson("bob", true);
    ldap.startListening();
  }

  void record() {
    replicate();
  }

  void assertKept(InProcessServer server) {
    assertThat(server.admin("GET", "corp/bob/.status").send().json().has("disabled_in_directory"))
        .isTrue();
    // Before any login, since the stored port is no longer this test's.
    assertThat(replicate().lines().filter(line -> line.matches("(Created|Updated|Deleted).*")))
        .singleElement()
        .asString()
        .contains("the server for passwords");
    server.logIn("corp:ann", PASSWORD);
    server.tryLogIn("corp:bob", PASSWORD).expect(401);
  }

  private String replicate() {
    return Release.run(
        data,
        "replicate",
        "ldaps://127.0.0.1:" + ldap.getListenPort(),
        "--ca-file=" + certificate,
        "--account=corp",
        "--base=" + BASE,
        "--passwords");
  }

  private void addPerson(String name, boolean locked) throws Exception {
    ldap.add(
        "dn: uid=" + name + "," + BASE,
        "objectClass: inetOrgPerson",
        "uid: " + name,
        "entryUUID: " + UUID.nameUUIDFromBytes(name.getBytes(UTF_8)),
        "userPassword: " + PASSWORD,
        "nsAccountLock: " + locked);
  }

  private SSLUtil selfSigned() throws Exception {
    long now = System.currentTimeMillis();
    var made =
        X509Certificate.generateSelfSignedCertificate(
            SignatureAlgorithmIdentifier.SHA_256_WITH_ECDSA,
            PublicKeyAlgorithmIdentifier.EC,
            256,
            new DN("cn=127.0.0.1"),
            now - 3_600_000,
            now + 3_600_000);
    Files.writeString(certificate, made.getFirst().toPEMString());
    char[] none = {};
    KeyStore keys = KeyStore.getInstance("JKS");
    keys.load(null, null);
    Certificate[] chain = {made.getFirst().toCertificate()};
    keys.setKeyEntry("ldap", made.getSecond().getPrivate(), none, chain);
    KeyManagerFactory managers =
        KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    managers.init(keys, none);
    return new SSLUtil(managers.getKeyManagers(), null);
  }

  @Override
  public void close() {
    ldap.shutDown(true);
  }
}
