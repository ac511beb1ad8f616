package dev.gatehouse.store.internal.swift;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.store.internal.remote.Alarms;
import dev.gatehouse.store.internal.remote.RemoteBody;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.nio.charset.CodingErrorAction;
import java.time.Duration;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Future;
import org.apache.hc.client5.http.classic.methods.HttpUriRequestBase;
import org.apache.hc.client5.http.config.ConnectionConfig;
import org.apache.hc.client5.http.config.RequestConfig;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.client5.http.impl.io.ManagedHttpClientConnectionFactory;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.Header;
import org.apache.hc.core5.http.HttpEntity;
import org.apache.hc.core5.http.config.CharCodingConfig;
import org.apache.hc.core5.http.impl.io.MonitoringResponseOutOfOrderStrategy;
import org.apache.hc.core5.http.io.entity.ByteArrayEntity;
import org.apache.hc.core5.http.io.entity.EntityTemplate;
import org.apache.hc.core5.io.CloseMode;
import org.apache.hc.core5.util.TimeValue;
import org.apache.hc.core5.util.Timeout;

/**
 * Sends one request once, within the time limit. It uses Apache's client because the JDK's cannot
 * send headers in UTF-8.
 */
final class SwiftTransport implements AutoCloseable {
  private static final int MAX_CONNECTIONS = 1024;
  private static final int BLOCK_BYTES = 64 * 1024;
  private static final int MAX_LISTING_BYTES = 64 << 20;

  private final Duration timeout;
  private final CloseableHttpClient client;
  private final Alarms alarms = new Alarms("gatehouse-swift-timeouts");

  SwiftTransport(Duration timeout) {
    this.timeout = timeout;
    client = client(Timeout.of(timeout));
  }

  SwiftReply send(URI url, SwiftCall call) throws IOException {
    if (alarms.isClosed()) {
      throw new IOException("The store is closed");
    }
    return new TimedExchange(url, call).run();
  }

  @Override
  public void close() {
    alarms.close();
    client.close(CloseMode.IMMEDIATE);
  }

  private static CloseableHttpClient client(Timeout timeout) {
    CharCodingConfig utf8 =
        CharCodingConfig.custom()
            .setCharset(UTF_8)
            .setMalformedInputAction(CodingErrorAction.REPLACE)
            .build();
    return HttpClients.custom()
        .setConnectionManager(
            PoolingHttpClientConnectionManagerBuilder.create()
                .setConnectionFactory(
                    ManagedHttpClientConnectionFactory.builder()
                        .charCodingConfig(utf8)
                        // Swift refuses an upload that is too large while it is still being sent.
                        .responseOutOfOrderStrategy(
                            new MonitoringResponseOutOfOrderStrategy(1 << 20))
                        .build())
                .setDefaultConnectionConfig(
                    ConnectionConfig.custom()
                        .setConnectTimeout(timeout)
                        .setSocketTimeout(timeout)
                        .setValidateAfterInactivity(TimeValue.ofSeconds(1))
                        .build())
                .setMaxConnTotal(MAX_CONNECTIONS)
                .setMaxConnPerRoute(MAX_CONNECTIONS)
                .build())
        .setDefaultRequestConfig(RequestConfig.custom().setProtocolUpgradeEnabled(false).build())
        .setUserAgent("Gatehouse")
        .disableAuthCaching()
        .disableAutomaticRetries()
        .disableContentCompression()
        .disableCookieManagement()
        .disableRedirectHandling()
        .build();
  }

  private final class TimedExchange {
    private final SwiftCall call;
    private final String description;
    private final HttpUriRequestBase request;
    private Future<?> alarm;
    private volatile boolean late;

    TimedExchange(URI url, SwiftCall call) {
      this.call = call;
      description = call.method + " " + url;
      request = new HttpUriRequestBase(call.method, url);
      call.headers.forEach(request::setHeader);
      if (call.streams()) {
        // A refusal then comes before the stream is touched, and the call can be repeated.
        request.setHeader("Expect", "100-continue");
        request.setHeader("Connection", "close");
        request.setEntity(new EntityTemplate(-1, null, null, this::stream));
      } else if (call.start().length > 0) {
        request.setEntity(new ByteArrayEntity(call.start(), null));
      }
      alarm = setAlarm();
    }

    SwiftReply run() throws IOException {
      try {
        ClassicHttpResponse response = client.executeOpen(null, request, null);
        Map<String, String> headers = new HashMap<>();
        for (Header header : response.getHeaders()) {
          headers.put(header.getName().toLowerCase(Locale.ROOT), header.getValue());
        }
        return new SwiftReply(description, response.getCode(), headers, body(response));
      } catch (IOException | RuntimeException e) {
        request.cancel();
        if (late) {
          throw new SocketTimeoutException("No answer within " + timeout.toMillis() + " ms");
        }
        throw e;
      } finally {
        alarm.cancel(false);
      }
    }

    private InputStream body(ClassicHttpResponse response) throws IOException {
      HttpEntity entity = response.getEntity();
      if (entity == null) {
        return InputStream.nullInputStream();
      }
      boolean listing = call.rest().contains("?");
      if (response.getCode() / 100 == 2 && !listing && entity.getContentLength() >= 0) {
        return RemoteBody.of(entity.getContent(), entity.getContentLength(), request::cancel);
      }
      InputStream content = entity.getContent();
      byte[] bytes = content.readNBytes(listing ? MAX_LISTING_BYTES : RemoteBody.SMALL_BYTES);
      if (content.read() >= 0) {
        throw new IOException("The answer is too long");
      }
      return new ByteArrayInputStream(bytes);
    }

    /** Each block has the whole time limit, and the wait for the caller's next one has none. */
    private void stream(OutputStream out) throws IOException {
      InputStream source = call.takeStream();
      out.write(call.start());
      byte[] block = new byte[BLOCK_BYTES];
      for (int count = next(source, block); count >= 0; count = next(source, block)) {
        out.write(block, 0, count);
        out.flush();
      }
    }

    private int next(InputStream source, byte[] block) throws IOException {
      alarm.cancel(false);
      try {
        int count = source.read(block);
        alarm = setAlarm();
        return count;
      } catch (IOException | RuntimeException | Error e) {
        // Otherwise the client ends the chunked body properly, and Swift stores the fragment.
        request.cancel();
        throw e;
      }
    }

    private Future<?> setAlarm() {
      return alarms.set(
          timeout,
          () -> {
            late = true;
            request.cancel();
          });
    }
  }
}
