package dev.gatehouse.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.TestInstance.Lifecycle.PER_CLASS;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.Settings;
import dev.gatehouse.server.internal.cli.Cli;
import dev.gatehouse.server.internal.serve.GatehouseServer;
import dev.gatehouse.server.internal.storage.CheckedBody;
import dev.gatehouse.server.internal.storage.Listing;
import dev.gatehouse.internal.text.Text;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.StoreException;
import dev.gatehouse.store.Upload;
import dev.gatehouse.store.internal.Stores;
import dev.gatehouse.testkit.CapturedLog;
import dev.gatehouse.testkit.Conformance;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.TestClock;
import dev.gatehouse.testkit.Vectors;
import dev.gatehouse.testkit.WatchedStore;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

import dev.gatehouse.testkit.S3Proxy;
import dev.gatehouse.testkit.SwiftCluster;
/** The packaged jar on the stores that are servers of their own. */
class RemoteStoresIT {
  @TempDir Path folder;

  @Test
  void allConformanceCasesPassOnS3() throws Exception {
    assertConforms(S3Proxy.shared().newStore());
  }

  @Test
  void allConformanceCasesPassOnSwift() throws Exception {
    try (SwiftCluster swift = SwiftCluster.start()) {
      assertConforms(swift.settings());
    }
  }

  private void assertConforms(Map<String, String> store) throws Exception {
    Shell shell = new Shell(folder).withSettings(store).with("GATEHOUSE_AUTH_TYPE", "sha512");
    try (ServerProcess server = new ServerProcess(shell)) {
      Conformance.Result result = Conformance.run(server.url(), server.superAdminKey());

      assertThat(result.failures()).as(server.output()).isEmpty();
      assertThat(result.passed()).isEqualTo(253);
    }
    assertThat(folder.resolve("gatehouse-data/store")).doesNotExist();
  }
}
