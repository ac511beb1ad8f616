package dev.gatehouse.storage.internal.s3;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.Buckets;
import dev.gatehouse.GatehouseException;
import dev.gatehouse.storage.internal.core.AclAuthorizer;
import dev.gatehouse.storage.internal.core.AuthorizedResource;
import dev.gatehouse.storage.internal.http.Exchange;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** One request for a bucket's CORS rules, which are XML here and JSON for the filter. */
final class BucketCorsRequests {
  private static final String ROOT = "CORSConfiguration";
  private static final String RULE = "CORSRule";
  private static final String MAX_AGE = "MaxAgeSeconds";
  private static final ObjectMapper JSON = new ObjectMapper();

  /** Each may be repeated. Its field in JSON is the plural. */
  private static final List<String> LISTED =
      List.of("AllowedOrigin", "AllowedMethod", "AllowedHeader", "ExposeHeader");

  private final Exchange exchange;
  private final AclAuthorizer authorizer;
  private final AuthorizedResource target;
  private final Buckets buckets;

  BucketCorsRequests(Exchange exchange, AclAuthorizer authorizer) {
    this.exchange = exchange;
    this.authorizer = authorizer;
    target = S3Refusal.requireBucket(authorizer.authorize());
    buckets = exchange.access().buckets().orElseThrow(() -> S3Refusal.notImplemented("CORS"));
  }

  void get() throws IOException {
    String rules =
        buckets
            .cors()
            .orElseThrow(() -> new S3Refusal(404, "NoSuch" + ROOT, "The bucket has no CORS rules"));
    XmlReply reply = XmlReply.result(ROOT);
    for (JsonNode rule : JSON.readTree(rules).path(RULE + "s")) {
      reply.open(RULE);
      for (Map.Entry<String, JsonNode> field : rule.properties()) {
        String name = field.getKey();
        if (field.getValue().isArray()) {
          String singular = name.substring(0, name.length() - 1);
          field.getValue().forEach(value -> reply.add(singular, value.asText()));
        } else {
          reply.add(name, field.getValue().asText());
        }
      }
      reply.close();
    }
    reply.send(exchange.response());
  }

  void put() throws IOException {
    byte[] body = XmlListBody.readSmall(exchange);
    // A client can hold back the end of a body until the bucket is another, or no longer its own.
    String addressed = target.containerIdentity().reference();
    if (!S3Refusal.requireBucket(authorizer.authorize()).containerIdentity().matches(addressed)) {
      throw S3Refusal.noBucket();
    }
    try {
      buckets.setCors(jsonOf(body).toString());
    } catch (GatehouseException refused) {
      throw refused.kind() == GatehouseException.Kind.INVALID
          ? new S3Refusal(400, "InvalidRequest", refused.getMessage())
          : refused;
    }
  }

  void delete() {
    buckets.setCors(null);
    exchange.status(204);
  }

  static JsonNode jsonOf(byte[] body) {
    ObjectNode json = JSON.createObjectNode();
    ArrayNode rules = json.putArray(RULE + "s");
    try {
      XMLStreamReader xml = XmlListBody.open(body, ROOT);
      while (xml.nextTag() == XMLStreamConstants.START_ELEMENT) {
        xml.require(XMLStreamConstants.START_ELEMENT, null, RULE);
        ObjectNode rule = rules.addObject();
        while (xml.nextTag() == XMLStreamConstants.START_ELEMENT) {
          add(rule, xml.getLocalName(), xml.getElementText().strip());
        }
      }
      XmlListBody.finish(xml);
    } catch (XMLStreamException e) {
      throw S3Refusal.malformedXml("The body is not a well-formed <" + ROOT + ">");
    }
    return json;
  }

  private static void add(ObjectNode rule, String element, String text) {
    if (LISTED.contains(element)) {
      rule.withArray("/" + element + "s").add(text);
    } else if (element.equals("ID") && !rule.has(element)) {
      rule.put(element, text);
    } else if (element.equals(MAX_AGE) && !rule.has(element) && text.matches("[0-9]{1,9}")) {
      rule.put(element, Integer.parseInt(text));
    } else {
      throw S3Refusal.malformedXml("A rule's <" + element + "> is unknown, repeated or malformed");
    }
  }
}
