package dev.gatehouse.server.internal.cli.store.ldap;

import static dev.gatehouse.testkit.Eventually.soon;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.server.fixture.Shell;
import dev.gatehouse.testkit.MemoryLdap;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;

/** Debian's OpenLDAP on loopback. It insists on TLS, and has a certificate for 127.0.0.1 only. */
final class Slapd implements AutoCloseable {
  static final String BASE = "dc=example,dc=com";

  /** May page through everything, in pages of up to 10. */
  static final String READER = "cn=reader," + BASE;

  /** Has the ordinary limit of 10 entries, which paging does not lift. */
  static final String LIMITED = "cn=limited," + BASE;

  private static final String CONFIG =
      """
      include /etc/ldap/schema/core.schema
      include /etc/ldap/schema/cosine.schema
      include /etc/ldap/schema/inetorgperson.schema
      modulepath /usr/lib/ldap
      moduleload back_mdb
      moduleload ppolicy
      allow bind_anon_dn
      TLSCertificateFile FOLDER/server.pem
      TLSCertificateKeyFile FOLDER/server.key
      security tls=1
      database mdb
      dbnosync
      directory FOLDER
      suffix "dc=example,dc=com"
      rootdn "cn=root,dc=example,dc=com"
      rootpw root
      sizelimit 10
      limits dn.exact="cn=reader,dc=example,dc=com" size.pr=10 size.prtotal=unlimited
      access to attrs=userPassword by * auth
      access to dn.base="dc=example,dc=com" by * read
      access to * by users read
      overlay ppolicy
      """;

  final int port = freePort();
  final int tlsPort = freePort();
  private final Shell shell;
  private final Process process;

  Slapd(Path folder) throws IOException, InterruptedException {
    shell = new Shell(folder).with("LDAPTLS_CACERT", folder.resolve("ca.pem").toString());
    Files.writeString(folder.resolve("slapd.conf"), CONFIG.replace("FOLDER", folder.toString()));
    shell
        .script(
            """
            new() { name=$1; shift; openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 \\
              -nodes -days 2 -keyout $name.key -out $name.pem -subj /CN=$name "$@"; }
            new ca
            new stranger
            new server -CA ca.pem -CAkey ca.key -addext basicConstraints=CA:FALSE -addext subjectAltName=IP:127.0.0.1
            """)
        .succeeded();
    String urls = "ldap://127.0.0.1:%d ldaps://127.0.0.1:%d".formatted(port, tlsPort);
    process =
        shell
            .prepare(List.of("/usr/sbin/slapd", "-d", "0", "-f", "slapd.conf", "-h", urls))
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("slapd.log").toFile())
            .start();
    try {
      soon(this::requireListening);
      change("dn: " + BASE + "\nobjectClass: domain\ndc: example\n");
      for (String dn : List.of(READER, LIMITED)) {
        String password = Base64.getEncoder().encodeToString(MemoryLdap.PASSWORD.getBytes(UTF_8));
        change("dn: %s\nobjectClass: person\nsn: x\nuserPassword:: %s\n".formatted(dn, password));
      }
    } catch (AssertionError e) {
      close();
      throw e;
    }
  }

  /** Applies LDIF with OpenLDAP's own client. */
  void change(String ldif) throws IOException, InterruptedException {
    Files.writeString(shell.folder().resolve("change.ldif"), ldif);
    shell
        .run(
            "ldapmodify",
            "-a",
            "-x",
            "-H",
            "ldaps://127.0.0.1:" + tlsPort,
            "-D",
            "cn=root," + BASE,
            "-w",
            "root",
            "-f",
            "change.ldif")
        .succeeded();
  }

  /** Has it accept connections and answer none, or go on. */
  void freeze(boolean frozen) throws IOException, InterruptedException {
    shell.script("kill -" + (frozen ? "STOP " : "CONT ") + process.pid()).succeeded();
  }

  private void requireListening() {
    try {
      new Socket(InetAddress.getLoopbackAddress(), tlsPort).close();
    } catch (IOException e) {
      throw new AssertionError("slapd is not listening", e);
    }
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
