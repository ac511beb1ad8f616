package dev.gatehouse.internal.policy.aws;

import java.util.List;
import java.util.Map;

/** A request whose every part is given. */
record Asked(
    S3Action action, String resource, Map<AwsKey, String> keys, List<AwsPrincipal> principals)
    implements AwsRequest {
  static Asked get(String resource, Map<AwsKey, String> keys) {
    return new Asked(S3Action.GET_OBJECT, resource, keys, List.of());
  }

  @Override
  public String value(AwsKey key) {
    return keys.get(key);
  }
}
