package dev.gatehouse.internal.config;

import static dev.gatehouse.internal.text.Checks.require;

import dev.gatehouse.internal.text.Text;
import org.jspecify.annotations.Nullable;

/**
 * Where new accounts store their data.
 *
 * @param publicUrl what users are given, up to and including {@code /v1}
 * @param privateUrl where Gatehouse itself creates and deletes storage accounts, if anywhere
 */
public record Cluster(String name, String publicUrl, @Nullable String privateUrl) {
  static Cluster parse(String value) {
    String[] parts = value.split("#", -1);
    require(
        (parts.length == 2 || parts.length == 3)
            && !parts[0].isBlank()
            && !parts[0].strip().equals("default"),
        "must be name#url or name#public url#private url, with a name other than 'default'");
    return new Cluster(
        parts[0].strip(),
        Shape.url(parts[1].strip()),
        parts.length == 3 ? Shape.url(parts[2].strip()) : null);
  }

  public String storageUrl(String accountId) {
    return publicUrl + "/" + Text.percentEncode(accountId);
  }
}
