package dev.gatehouse.storage.internal.s3;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.Buckets.Block;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

/**
 * A bucket's setting is refused as the client's error, or it is a whole XML document of which
 * nothing was ignored.
 */
public abstract class XmlFuzzer implements Predicate<String> {
  @Override
  public boolean test(String input) {
    try {
      return accepts(input.getBytes(ISO_8859_1));
    } catch (S3Refusal refusal) {
      assertEquals(400, refusal.status());
      assertFalse(refusal.getMessage().isBlank());
      return false;
    }
  }

  abstract boolean accepts(byte[] body);

  public static final class Cors extends XmlFuzzer {
    @Override
    boolean accepts(byte[] body) {
      JsonNode rules = BucketCorsRequests.jsonOf(body).required("CORSRules");
      List<Element> sent = below(rootOf(body), "CORSRule");
      assertEquals(sent.size(), rules.size());
      for (int i = 0; i < sent.size(); i++) {
        List<String> kept = new ArrayList<>();
        rules.get(i).path("AllowedOrigins").forEach(origin -> kept.add(origin.asText()));
        assertEquals(texts(sent.get(i), "AllowedOrigin"), kept);
        assertEquals(
            below(sent.get(i), "*").size(),
            rules.get(i).valueStream().mapToInt(field -> field.isArray() ? field.size() : 1).sum());
      }
      return true;
    }
  }

  public static final class Acl extends XmlFuzzer {
    @Override
    boolean accepts(byte[] body) {
      if (!DisabledAcls.isOnlyFullControlOf("AUTH_a", body)) {
        return false;
      }
      Element root = rootOf(body);
      assertEquals(Set.of("FULL_CONTROL"), Set.copyOf(texts(root, "Permission")));
      assertTrue(texts(root, "ID").stream().allMatch("AUTH_a"::equalsIgnoreCase));
      assertTrue(below(root, "URI").isEmpty() && below(root, "EmailAddress").isEmpty());
      return true;
    }
  }

  public static final class PublicAccessBlock extends XmlFuzzer {
    @Override
    boolean accepts(byte[] body) {
      Set<Block> block = BucketAccessRequests.blockOf(body);
      List<String> turnedOn =
          below(rootOf(body), "*").stream()
              .filter(setting -> !setting.getTextContent().strip().equalsIgnoreCase("false"))
              .map(setting -> setting.getLocalName().toUpperCase(Locale.ROOT))
              .sorted()
              .toList();
      assertEquals(
          turnedOn, block.stream().map(on -> on.name().replace("_", "")).sorted().toList());
      return true;
    }
  }

  /** Reads all of the body, as a tree. */
  private static Element rootOf(byte[] body) {
    return assertDoesNotThrow(
        () -> {
          DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
          factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
          return factory
              .newDocumentBuilder()
              .parse(new ByteArrayInputStream(body))
              .getDocumentElement();
        });
  }

  private static List<Element> below(Element parent, String name) {
    NodeList found = parent.getElementsByTagNameNS("*", name);
    return IntStream.range(0, found.getLength()).mapToObj(i -> (Element) found.item(i)).toList();
  }

  private static List<String> texts(Element parent, String name) {
    return below(parent, name).stream().map(each -> each.getTextContent().strip()).toList();
  }
}
