package dev.gatehouse.storage.internal.swift;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.gatehouse.storage.internal.http.Exchange;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The forms of a listing or a report. */
enum ReplyFormat {
  TEXT("text/plain"),
  JSON("application/json"),
  XML("application/xml"),
  TEXT_XML("text/xml");

  static final ObjectMapper MAPPER = new ObjectMapper();

  private static final Pattern QUALITY = Pattern.compile(";\\s*q=([01](\\.\\d*)?)");

  private final String type;

  ReplyFormat(String type) {
    this.type = type;
  }

  /** Returns what {@code ?format} or else {@code Accept} asks for. */
  static Optional<ReplyFormat> accepted(Exchange exchange) {
    return switch (exchange.parameter("format").orElse("").toLowerCase(Locale.ROOT)) {
      case "" -> best(exchange.header("Accept").filter(value -> !value.isEmpty()).orElse("*/*"));
      case "json" -> Optional.of(JSON);
      case "xml" -> Optional.of(XML);
      default -> Optional.of(TEXT);
    };
  }

  String contentType() {
    return type + "; charset=utf-8";
  }

  static String element(String name, Object value) {
    return "<" + name + ">" + escape(value.toString()) + "</" + name + ">";
  }

  /** Returns text that is fit for an element or a quoted attribute. */
  static String escape(String text) {
    StringBuilder xml = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < ' ' || c >= 0xFFFE || "&<>\"".indexOf(c) >= 0) {
        xml.append("&#").append((int) c).append(';');
      } else {
        xml.append(c);
      }
    }
    return xml.toString();
  }

  /** A browser ranks XML above the rest, and wants none. So XML is only for who takes no other. */
  private static Optional<ReplyFormat> best(String header) {
    String accept = header.toLowerCase(Locale.ROOT);
    return best(accept, TEXT, JSON).or(() -> best(accept, XML, TEXT_XML));
  }

  /** Among equals, a type that is named outright wins, and then the one that is named first. */
  private static Optional<ReplyFormat> best(String accept, ReplyFormat... formats) {
    return Arrays.stream(formats)
        .filter(format -> format.quality(accept) > 0)
        .min(
            Comparator.<ReplyFormat>comparingDouble(format -> -format.quality(accept))
                .thenComparingLong(format -> Integer.toUnsignedLong(accept.indexOf(format.type))));
  }

  /** Returns the weight of the most exact offer that covers this type. */
  private double quality(String accept) {
    for (String covering : List.of(type, type.replaceFirst("/.*", "/*"), "*/*")) {
      for (String offer : accept.split(",", -1)) {
        if (offer.split(";", 2)[0].strip().equals(covering)) {
          Matcher quality = QUALITY.matcher(offer);
          return quality.find() ? Double.parseDouble(quality.group(1)) : 1;
        }
      }
    }
    return 0;
  }
}
