package dev.gatehouse.internal.credential.tempurl;

import static java.util.Objects.requireNonNull;

import dev.gatehouse.Resource;
import dev.gatehouse.internal.text.Network;
import dev.gatehouse.internal.text.Text;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The parameters of a temporary URL.
 *
 * @param expires in seconds since 1970
 * @param prefix what the object's name must start with, if the URL is for many
 * @param ipRange as it was signed
 */
record TempUrl(
    KeySignature signature,
    long expires,
    @Nullable String prefix,
    @Nullable String ipRange,
    @Nullable String filename,
    boolean inline) {
  private static final String SIGNATURE = "temp_url_sig";
  private static final String EXPIRES = "temp_url_expires";
  private static final Set<String> PARAMETERS =
      Set.of(SIGNATURE, EXPIRES, "temp_url_prefix", "temp_url_ip_range", "filename", "inline");
  private static final Set<String> METHODS = Set.of("GET", "HEAD", "PUT", "POST", "DELETE");
  private static final Pattern SECONDS = Pattern.compile("[0-9]{1,18}");
  private static final Pattern ISO_TIME =
      Pattern.compile("\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\dZ");

  /** Costs next to nothing for a query that has neither. */
  static boolean isIn(@Nullable String query) {
    return query != null
        && query.contains("temp_url_")
        && !Collections.disjoint(parametersOf(query).keySet(), Set.of(SIGNATURE, EXPIRES));
  }

  static Optional<TempUrl> parse(String query) {
    Map<String, String> parameters = parametersOf(query);
    Optional<Long> expires = expiry(parameters.getOrDefault(EXPIRES, ""));
    return KeySignature.parse(parameters.getOrDefault(SIGNATURE, ""))
        .filter(signature -> expires.isPresent())
        .map(
            signature ->
                new TempUrl(
                    signature,
                    expires.orElseThrow(),
                    parameters.get("temp_url_prefix"),
                    unlessEmpty(parameters.get("temp_url_ip_range")),
                    unlessEmpty(parameters.get("filename")),
                    parameters.containsKey("inline")));
  }

  /** Returns the names in the query that are no part of a temporary URL. */
  static Stream<String> otherParametersIn(String query) {
    return Arrays.stream(query.split("[&;]"))
        .map(pair -> pair.split("=", 2)[0])
        .filter(name -> !name.isEmpty() && !PARAMETERS.contains(name));
  }

  /** Returns the texts whose signature would allow the request, which may be none. */
  List<String> messagesFor(String method, Resource object) {
    String name = requireNonNull(object.object());
    if (!METHODS.contains(method) || (prefix != null && !name.startsWith(prefix))) {
      return List.of();
    }
    String container = "/v1/" + object.account() + "/" + object.container() + "/";
    String rest =
        "\n"
            + expires
            + "\n"
            + (prefix == null ? container + name : "prefix:" + container + prefix);
    String first = ipRange == null ? "" : "ip=" + ipRange + "\n";
    return (method.equals("HEAD") ? Stream.of("GET", "HEAD", "PUT", "POST") : Stream.of(method))
        .map(signed -> first + signed + rest)
        .toList();
  }

  /** As in Swift, a range with host bits, such as {@code 10.0.0.1/8}, covers nothing. */
  boolean admits(String address) {
    if (ipRange == null) {
      return true;
    }
    Network range = Network.parse(ipRange).orElse(null);
    Network first = Network.address(ipRange.split("/", 2)[0]).orElse(null);
    return range != null
        && first != null
        && !Text.hasControl(ipRange)
        && first.high() == range.high()
        && first.low() == range.low()
        && Network.anyContains(List.of(range), address);
  }

  static Optional<Long> wholeNumber(String text) {
    return SECONDS.matcher(text).matches() ? Optional.of(Long.parseLong(text)) : Optional.empty();
  }

  private static Optional<Long> expiry(String text) {
    try {
      return ISO_TIME.matcher(text).matches()
          ? Optional.of(Instant.parse(text).getEpochSecond())
          : wholeNumber(text);
    } catch (DateTimeParseException e) {
      return Optional.empty();
    }
  }

  /** Of a parameter that is repeated, the first counts. */
  private static Map<String, String> parametersOf(String query) {
    Map<String, String> parameters = new HashMap<>();
    for (String pair : query.replace('+', ' ').split("&", -1)) {
      String[] parts = pair.split("=", 2);
      parameters.putIfAbsent(parts[0], parts.length == 1 ? "" : Text.percentDecodeOrKeep(parts[1]));
    }
    return parameters;
  }

  private static @Nullable String unlessEmpty(@Nullable String value) {
    return value == null || value.isEmpty() ? null : value;
  }
}
