package dev.gatehouse.store.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StoresTest {
  /** Each case is refused before any connection is made. */
  private static final Map<String, String> SOUND =
      Map.of(
          "s3_endpoint", "http://127.0.0.1:1",
          "s3_region", "us-east-1",
          "s3_access_key_id", "id",
          "s3_secret_access_key", "hunter2",
          "swift_user", "a:b",
          "swift_key", "hunter2");

  @ParameterizedTest
  @CsvSource({
    "'', , , file:DIR",
    "file:, , , file:DIR",
    "/var/lib/gatehouse, , , file:DIR",
    "https://me:hunter2@127.0.0.1/, , , file:DIR",
    "s3:bucket, , , s3://BUCKET",
    "s3://, , , s3://BUCKET",
    "s3://id:hunter2@bucket, , , s3://BUCKET",
    "s3://bucket, s3_endpoint, 127.0.0.1:9000, s3_endpoint",
    "s3://bucket, s3_path_style, maybe, s3_path_style",
    "s3://bucket, s3_secret_access_key, '', s3_secret_access_key",
    "s3://bucket, node_timeout, 0, node_timeout",
    "swift:127.0.0.1/auth/v1.0, , , http://",
    "swift:http://me:hunter2@127.0.0.1:1/auth/v1.0, , , without a password",
    "swift:http://me:hunter2 @127.0.0.1:1/auth/v1.0, , , without a password",
    "swift:http://127.0.0.1:1/auth/v1.0, swift_user, '', swift_user",
    "swift:http://127.0.0.1:1/auth/v1.0, swift_key, '', swift_key",
    "swift:http://127.0.0.1:1/auth/v1.0, node_timeout, soon, node_timeout"
  })
  void aWrongSettingIsNamedAndNoSecretIs(String store, String name, String value, String hint) {
    Map<String, String> options = new HashMap<>(SOUND);
    if (name != null) {
      options.put(name, value);
    }

    assertThatIllegalArgumentException()
        .isThrownBy(() -> Stores.open(store, options))
        .withMessageContaining(hint)
        .withMessageNotContaining("hunter2");
  }

  @Test
  void aFileIsNoFolder(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("notes"), "mine");

    assertThatIllegalArgumentException()
        .isThrownBy(() -> Stores.open("file:" + file, Map.of()))
        .withMessageContaining("not a folder");
  }

  @Test
  void withoutTheAwsSdkFilesWorkAndS3SaysWhatToAdd(@TempDir Path folder) throws Exception {
    List<URL> jars = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      if (!entry.contains("awssdk")) {
        jars.add(Path.of(entry).toUri().toURL());
      }
    }
    ClassLoader jdk = ClassLoader.getPlatformClassLoader();
    try (URLClassLoader loader = new URLClassLoader(jars.toArray(URL[]::new), jdk)) {
      var open =
          loader.loadClass(Stores.class.getName()).getMethod("open", String.class, Map.class);

      assertThat(open.invoke(null, "file:" + folder, Map.of())).isNotNull();
      assertThatThrownBy(() -> open.invoke(null, "s3://bucket", SOUND))
          .cause()
          .isInstanceOf(IllegalArgumentException.class)
          .hasMessageContaining("software.amazon.awssdk:s3");
    }
  }
}
