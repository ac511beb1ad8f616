package dev.gatehouse.testkit;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URLEncoder;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.time.Clock;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** Signs S3 requests, with none of the product's code, so that a test can then spoil them. */
public record S3Key(Http http, Clock clock, String id, String secret, String sessionToken) {
  public static final String SIGNED_CHUNKS = "STREAMING-AWS4-HMAC-SHA256-PAYLOAD";
  public static final String SIGNED_TRAILER = SIGNED_CHUNKS + "-TRAILER";
  public static final String UNSIGNED_TRAILER = "STREAMING-UNSIGNED-PAYLOAD-TRAILER";
  public static final String UNSIGNED = "UNSIGNED-PAYLOAD";

  private static final String ALGORITHM = "AWS4-HMAC-SHA256";
  private static final int CHUNK = 8192;

  /** A lasting key, which has no session token. */
  public S3Key(Http http, Clock clock, String id, String secret) {
    this(http, clock, id, secret, "");
  }

  /** Sends an admin's request for a new key, and takes it from the reply. */
  public static S3Key create(Http.Request post, Http http, Clock clock) {
    JsonNode key = post.send().expect(201).json();
    return new S3Key(
        http, clock, key.path("access_key_id").asText(), key.path("secret_access_key").asText());
  }

  public S3Key at(Http other) {
    return new S3Key(other, clock, id, secret, sessionToken);
  }

  /** Starts a call to STS, with a form such as {@code Action=GetSessionToken}. */
  public Draft sts(String form) {
    return new Draft("POST", "/auth/sts", "sts")
        .header("content-type", "application/x-www-form-urlencoded")
        .body(form + "&Version=2011-06-15");
  }

  /** Asks STS for a temporary key. */
  public S3Key temporary(String form) {
    Http.Response reply = sts(form).send().expect(200);
    return new S3Key(
        http,
        clock,
        elements(reply, "AccessKeyId").get(0),
        elements(reply, "SecretAccessKey").get(0),
        elements(reply, "SessionToken").get(0));
  }

  public S3Key assume(String account, String role) {
    String arn = URLEncoder.encode("arn:aws:iam::" + account + ":role/" + role, UTF_8);
    return temporary("Action=AssumeRole&RoleSessionName=test&RoleArn=" + arn);
  }

  /** Starts a request. The path and the query must be encoded as AWS would. */
  public Draft request(String method, String target) {
    return request(method, target, "s3");
  }

  public Draft request(String method, String target, String service) {
    return new Draft(method, target, service);
  }

  public Http.Response send(String method, String target) {
    return request(method, target).send();
  }

  /** Returns the text of each element of this name in a reply. */
  public static List<String> elements(Http.Response reply, String name) {
    return Pattern.compile("<" + name + ">([^<]*)</" + name + ">")
        .matcher(reply.text())
        .results()
        .map(match -> match.group(1))
        .toList();
  }

  /** Returns an error's status and code, such as {@code 403 AccessDenied}. */
  public static String error(Http.Response reply) {
    return reply.status() + " " + String.join(",", elements(reply, "Code"));
  }

  /** A request that has not been signed yet. Its body has one character for each byte. */
  public final class Draft {
    private final String method;
    private final String target;
    private final String path;
    private final List<String> query = new ArrayList<>();
    private final SortedMap<String, String> headers = new TreeMap<>();
    private final String time =
        DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss'Z'")
            .withZone(ZoneOffset.UTC)
            .format(clock.instant());
    private final String scope;
    private String body = "";
    private String trailer = "";
    private UnaryOperator<String> spoil = wire -> wire;

    private Draft(String method, String target, String service) {
      scope = time.substring(0, 8) + "/us-east-1/" + service + "/aws4_request";
      this.method = method;
      this.target = target;
      String[] parts = target.split("\\?", 2);
      path = http.base().getRawPath() + parts[0];
      if (parts.length == 2) {
        query.addAll(List.of(parts[1].split("&")));
      }
      header("host", http.base().getAuthority());
    }

    public Draft header(String name, String value) {
      headers.put(name, value);
      return this;
    }

    public Draft body(String bytes) {
      body = bytes;
      return this;
    }

    public Draft mode(String mode) {
      return header("x-amz-content-sha256", mode);
    }

    public Draft trailer(String name, String value) {
      trailer = name + ":" + value;
      return header("x-amz-trailer", name);
    }

    /** Changes the body, with its framing, after it has been signed. */
    public Draft spoil(UnaryOperator<String> change) {
      spoil = change;
      return this;
    }

    public Http.Response send() {
      return signed().send();
    }

    public Http.Request signed() {
      String mode =
          headers.computeIfAbsent(
              "x-amz-content-sha256", absent -> sha256(body.getBytes(ISO_8859_1)));
      boolean chunked = mode.startsWith("STREAMING-");
      if (chunked) {
        headers.putIfAbsent("x-amz-decoded-content-length", Integer.toString(body.length()));
        headers.putIfAbsent("content-encoding", "aws-chunked");
      }
      header("x-amz-date", time);
      if (!sessionToken.isEmpty()) {
        header("x-amz-security-token", sessionToken);
      }
      String seed = seed(mode);
      String authorization =
          "%s Credential=%s/%s, SignedHeaders=%s, Signature=%s"
              .formatted(ALGORITHM, id, scope, signedHeaders(), seed);
      return build(target, chunked ? chunks(seed, !mode.equals(UNSIGNED_TRAILER)) : body)
          .header("Authorization", authorization);
    }

    public Http.Request presigned(long seconds) {
      return presigned(seconds, time);
    }

    /** Takes another spelling of the request's time. */
    public Http.Request presigned(long seconds, String date) {
      query.add("X-Amz-Algorithm=" + ALGORITHM);
      query.add("X-Amz-Credential=" + URLEncoder.encode(id + "/" + scope, UTF_8));
      query.add("X-Amz-Date=" + URLEncoder.encode(date, UTF_8).replace("+", "%20"));
      query.add("X-Amz-Expires=" + seconds);
      if (!sessionToken.isEmpty()) {
        query.add("X-Amz-Security-Token=" + sessionToken);
      }
      query.add("X-Amz-SignedHeaders=" + URLEncoder.encode(signedHeaders(), UTF_8));
      String payloadLine = scope.contains("/s3/") ? UNSIGNED : sha256(body.getBytes(ISO_8859_1));
      String signature = seed(headers.getOrDefault("x-amz-content-sha256", payloadLine));
      return build(
          target.split("\\?", 2)[0]
              + "?"
              + String.join("&", query)
              + "&X-Amz-Signature="
              + signature,
          body);
    }

    private Http.Request build(String to, String wire) {
      Http.Request request = http.request(method, to).body(spoil.apply(wire).getBytes(ISO_8859_1));
      headers.forEach((name, value) -> request.header(name.equals("host") ? "Host" : name, value));
      return request;
    }

    private String signedHeaders() {
      return String.join(";", headers.keySet());
    }

    private String seed(String payloadLine) {
      String canonicalQuery =
          query.stream()
              .map(pair -> pair.contains("=") ? pair : pair + "=")
              .sorted(Comparator.comparing(pair -> pair.replace('=', '\0')))
              .collect(joining("&"));
      String block =
          headers.entrySet().stream()
              .map(header -> header.getKey() + ":" + header.getValue() + "\n")
              .collect(joining());
      return sign(
          "",
          sha256(
              String.join("\n", method, path, canonicalQuery, block, signedHeaders(), payloadLine)
                  .getBytes(UTF_8)));
    }

    private String chunks(String seed, boolean signed) {
      StringBuilder wire = new StringBuilder();
      String signature = seed;
      String data;
      int offset = 0;
      do {
        data = body.substring(offset, Math.min(body.length(), offset + CHUNK));
        offset += data.length();
        signature =
            sign(
                "-PAYLOAD",
                signature + "\n" + sha256(new byte[0]) + "\n" + sha256(data.getBytes(ISO_8859_1)));
        wire.append(Integer.toHexString(data.length()))
            .append(signed ? ";chunk-signature=" + signature : "");
        wire.append("\r\n").append(data.isEmpty() ? "" : data + "\r\n");
      } while (!data.isEmpty());
      if (!trailer.isEmpty()) {
        String last = sign("-TRAILER", signature + "\n" + sha256((trailer + "\n").getBytes(UTF_8)));
        wire.append(trailer)
            .append(signed ? "\r\nx-amz-trailer-signature:" + last : "")
            .append("\r\n");
      }
      return wire.append("\r\n").toString();
    }

    private String sign(String kind, String hashes) {
      byte[] key = ("AWS4" + secret).getBytes(UTF_8);
      for (String part : scope.split("/", -1)) {
        key = hmac("HmacSHA256", key, part);
      }
      return HexFormat.of()
          .formatHex(
              hmac("HmacSHA256", key, String.join("\n", ALGORITHM + kind, time, scope, hashes)));
    }
  }

  /** Returns the Signature V2 of a string to sign. */
  public String signV2(String stringToSign) {
    return Base64.getEncoder()
        .encodeToString(hmac("HmacSHA1", secret.getBytes(UTF_8), stringToSign));
  }

  private static byte[] hmac(String algorithm, byte[] key, String text) {
    try {
      Mac mac = Mac.getInstance(algorithm);
      mac.init(new SecretKeySpec(key, algorithm));
      return mac.doFinal(text.getBytes(UTF_8));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  private static String sha256(byte[] bytes) {
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }
}
