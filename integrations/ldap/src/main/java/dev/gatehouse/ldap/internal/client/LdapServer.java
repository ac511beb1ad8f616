package dev.gatehouse.ldap.internal.client;

import static dev.gatehouse.internal.text.Checks.require;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.unboundid.ldap.sdk.LDAPConnection;
import com.unboundid.ldap.sdk.LDAPConnectionOptions;
import com.unboundid.ldap.sdk.LDAPException;
import com.unboundid.ldap.sdk.LDAPExtendedOperationException;
import com.unboundid.ldap.sdk.LDAPURL;
import com.unboundid.ldap.sdk.ResultCode;
import com.unboundid.ldap.sdk.extensions.StartTLSExtendedRequest;
import com.unboundid.util.ssl.HostNameSSLSocketVerifier;
import dev.gatehouse.internal.config.TextFile;
import dev.gatehouse.internal.text.HiddenCharacters;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.time.Duration;
import java.util.Collection;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** Where the directory is, how to know that it is the right one, and whom to bind as. */
public final class LdapServer {
  /** A simple bind. */
  public record Login(String name, String password) {
    public Login {
      // A server may take a name without a password for an anonymous bind, and show less.
      require(!password.isEmpty(), "the bind password is empty");
    }

    @Override
    public String toString() {
      return name;
    }
  }

  private final LDAPURL url;
  private final @Nullable SSLSocketFactory tls;
  private final @Nullable Login login;
  private final int timeoutMillis;

  /**
   * Checks the URL, and does not connect yet.
   *
   * @param tls null to send everything unencrypted. With an {@code ldap:} URL it means StartTLS
   * @param login null to stay anonymous
   */
  public LdapServer(
      String url, @Nullable SSLSocketFactory tls, @Nullable Login login, Duration timeout) {
    this.url = parse(url);
    this.tls = tls;
    this.login = login;
    this.timeoutMillis = Math.toIntExact(timeout.toMillis());
    require(tls != null || !isLdaps(), "--no-tls needs an ldap:// URL");
  }

  /** Trusts only the certificates in {@code caFile}, or without one, those that the JVM does. */
  public static SSLSocketFactory tls(@Nullable Path caFile) {
    return tls(caFile == null ? null : TextFile.read(caFile), String.valueOf(caFile));
  }

  static SSLSocketFactory tls(@Nullable String pem, String source) {
    try {
      TrustManagerFactory trust =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      trust.init(pem == null ? null : authorities(pem));
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(null, trust.getTrustManagers(), null);
      return context.getSocketFactory();
    } catch (CertificateException e) {
      throw new IllegalArgumentException(source + " does not hold certificates in PEM", e);
    } catch (GeneralSecurityException | IOException e) {
      throw new IllegalArgumentException("TLS cannot be set up: " + e.getMessage(), e);
    }
  }

  private static KeyStore authorities(String pem) throws GeneralSecurityException, IOException {
    Collection<? extends Certificate> certificates =
        CertificateFactory.getInstance("X.509")
            .generateCertificates(new ByteArrayInputStream(pem.getBytes(UTF_8)));
    if (certificates.isEmpty()) {
      throw new CertificateException();
    }
    KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
    store.load(null, null);
    for (Certificate certificate : certificates) {
      store.setCertificateEntry(Integer.toString(store.size()), certificate);
    }
    return store;
  }

  /** Each sync run connects anew, so a restart of the server or an idle time-out costs nothing. */
  public LDAPConnection connect() {
    LDAPConnection connection =
        new LDAPConnection(
            tls != null && isLdaps() ? new TimeoutSocketFactory(tls, timeoutMillis) : null,
            options());
    String step = "connecting to";
    try {
      connection.connect(url.getHost(), url.getPort());
      if (tls != null && !isLdaps()) {
        step = "StartTLS with";
        var result = connection.processExtendedOperation(new StartTLSExtendedRequest(tls));
        if (!result.getResultCode().equals(ResultCode.SUCCESS)) {
          throw new LDAPException(result);
        }
      }
      if (login != null) {
        step = "binding as " + login + " at";
        connection.bind(login.name(), login.password());
      }
      return connection;
    } catch (LDAPException e) {
      connection.close();
      throw new SyncException(step + " " + url + " gave " + describe(e) + hint(e));
    }
  }

  private String hint(LDAPException failure) {
    if (failure instanceof LDAPExtendedOperationException) {
      return "; turn TLS on in the server, or use its ldaps:// URL";
    }
    return login != null && failure.getResultCode().equals(ResultCode.INVALID_CREDENTIALS)
        ? HiddenCharacters.find(login.password())
            .map(problem -> "; the password seems to " + problem)
            .orElse("")
        : "";
  }

  /** The SDK's own message nests each cause, with the SDK's version, inside the next. */
  public static String describe(LDAPException failure) {
    Throwable root = failure;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    String result = failure.getResultCode().getName();
    String detail =
        root instanceof SSLPeerUnverifiedException
            ? "the TLS handshake did not finish"
            : requireNonNullElse(root.getMessage(), result);
    return "'" + result + "'" + (detail.equals(result) ? "" : ": " + detail);
  }

  private LDAPConnectionOptions options() {
    LDAPConnectionOptions options = new LDAPConnectionOptions();
    options.setConnectTimeoutMillis(timeoutMillis);
    options.setResponseTimeoutMillis(timeoutMillis);
    // A referral would take the password to whichever host it names.
    options.setFollowReferrals(false);
    // Unless told to, the SDK does not compare the certificate with the host.
    options.setSSLSocketVerifier(new HostNameSSLSocketVerifier(true, false));
    return options;
  }

  private boolean isLdaps() {
    return url.getScheme().equals("ldaps");
  }

  private static LDAPURL parse(String url) {
    String form = "the URL must be ldaps://HOST[:PORT] or ldap://HOST[:PORT]";
    require(url.matches("(?i)ldaps?://[^/@?]+/?"), form);
    try {
      LDAPURL parsed = new LDAPURL(url);
      require(parsed.hostProvided(), form);
      return parsed;
    } catch (LDAPException e) {
      throw new IllegalArgumentException(form, e);
    }
  }
}
