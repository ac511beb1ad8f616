package dev.gatehouse.internal.policy.aws;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.gatehouse.internal.text.Json;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Documents are written with single quotes for double ones, and with backticks for single ones. */
class AwsPolicyTest {
  private static final String ALL = "'Effect':'Allow','Action':'s3:*','Resource':'*'";

  private static String document(String... statements) {
    return ("{'Version':'2012-10-17','Statement':[{" + String.join("},{", statements) + "}]}")
        .replace('\'', '"')
        .replace('`', '\'');
  }

  private static AwsPolicy policy(String... statements) {
    return AwsPolicy.parse(document(statements));
  }

  private static AwsPolicy ofBucket(String statement) {
    return AwsPolicy.parseForBucket(Json.parseObject(document(statement).getBytes(UTF_8)), "b");
  }

  private static String allow(String path) {
    return "'Effect':'Allow','Action':'s3:getOBJECT','Resource':'arn:aws:s3:::" + path + "'";
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          StringEquals | s3:prefix | ['a','b'] | b | true
          StringEquals | S3:PREFIX | 'a*' | ab | false
          StringEquals | s3:prefix | 'a' | | false
          StringNotEquals | s3:prefix | ['a','b'] | b | false
          StringNotEquals | s3:prefix | 'a' | | true
          StringEqualsIgnoreCase | s3:prefix | 'AB' | ab | true
          StringEqualsIfExists | s3:prefix | 'a' | | true
          StringEqualsIfExists | s3:prefix | 'a' | b | false
          StringLike | s3:prefix | 'a?c*' | a😀cd | true
          ForAnyValue:StringNotEquals | s3:prefix | 'a' | | false
          ForAllValues:StringEquals | s3:prefix | 'a' | | true
          Null | s3:prefix | true | | true
          Null | s3:prefix | 'true' | a | false
          Null | s3:prefix | false | a | true
          NumericLessThan | s3:max-keys | 10 | 9 | true
          NumericLessThan | s3:max-keys | '10' | 10 | false
          NumericLessThanEquals | s3:max-keys | 10 | 10.0 | true
          NumericGreaterThan | s3:max-keys | 10 | 1_1 | false
          DateGreaterThan | aws:CurrentTime | '2030-01-01' | 2030-01-01T00:00:01Z | true
          DateLessThan | aws:EpochTime | '2030-01-01T01:00:00+01:00' | 1893456000 | false
          Bool | aws:SecureTransport | 'False' | false | true
          IpAddress | aws:SourceIp | '10.0.0.0/8' | 10.1.2.3 | true
          NotIpAddress | aws:SourceIp | ['fd00::/8','10.0.0.0/8'] | 10.1.2.3 | false
          ArnLike | aws:PrincipalArn | 'arn:aws:iam::*:role/r' | arn:aws:iam::A:role/r | true
          """)
  void conditionsHoldAsAtAws(
      String operator, String key, String values, String actual, boolean holds) {
    AwsPolicy policy =
        policy(ALL + ",'Condition':{'%s':{'%s':%s}}".formatted(operator, key, values));
    Map<AwsKey, String> keys = actual == null ? Map.of() : Map.of(AwsKey.named(key, null), actual);
    assertThat(policy.evaluate(Asked.get("b/k", keys)).allows()).isEqualTo(holds);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          b/${aws:username}/* | joe | b/joe/a | true
          b/${aws:username}/* | joe | b/Joe/a | false
          b/${aws:username}/* | * | b/joe/a | false
          b/${aws:username}/* | | b//a | false
          b/${aws:username, `all`}/* | | b/all/a | true
          b/${*}${?}${$} | | b/*?$ | true
          b/${*} | | b/a | false
          """)
  void aVariableIsNeverAWildcard(String pattern, String user, String resource, boolean allows) {
    Map<AwsKey, String> keys = user == null ? Map.of() : Map.of(AwsKey.USER_NAME, user);
    assertThat(policy(allow(pattern)).evaluate(Asked.get(resource, keys)).allows())
        .isEqualTo(allows);
  }

  @Test
  void aDenyWinsWhereverItStandsAndIsNamed() {
    AwsPolicy policy =
        policy(
            ALL,
            "'Sid':'Rest','Effect':'Deny','NotAction':'s3:List*','NotResource':'arn:aws:s3:::b/open/*'");
    assertThat(policy.evaluate(Asked.get("b/a", Map.of())))
        .isEqualTo(new Verdict(Verdict.Effect.DENY, "Statement[1] (Sid \"Rest\")"));
    assertThat(policy.evaluate(Asked.get("b/open/a", Map.of())))
        .isEqualTo(new Verdict(Verdict.Effect.ALLOW, "Statement[0]"));
    assertThat(policy.evaluate(new Asked(S3Action.LIST_BUCKET, "b", Map.of(), List.of())).allows())
        .isTrue();
  }

  @Test
  void theIndexAndTheWildcardsAgreeWithRegularExpressions() {
    Random random = new Random(17);
    for (int round = 0; round < 200; round++) {
      List<String> patterns = Stream.generate(() -> "b" + word(random, "aab/*?")).limit(8).toList();
      AwsPolicy policy = policy(patterns.stream().map(AwsPolicyTest::allow).toArray(String[]::new));
      for (int i = 0; i < 30; i++) {
        String resource = "b" + word(random, "ab/");
        int first =
            patterns.stream()
                .map(each -> resource.matches(each.replace("?", ".").replace("*", ".*")))
                .toList()
                .indexOf(true);
        assertThat(policy.evaluate(Asked.get(resource, Map.of())).statement())
            .as("%s in %s", resource, patterns)
            .isEqualTo(first < 0 ? "" : "Statement[" + first + "]");
      }
    }
  }

  private static String word(Random random, String letters) {
    return random
        .ints(random.nextInt(7), 0, letters.length())
        .mapToObj(at -> letters.substring(at, at + 1))
        .collect(joining());
  }

  @Test
  void manyStarsNeedNoBacktrackingPastTheLast() {
    AwsPolicy policy = policy(allow("b/" + "*a".repeat(200) + "b*"));
    assertThat(policy.evaluate(Asked.get("b/" + "a".repeat(1024), Map.of())))
        .isEqualTo(Verdict.SILENT);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          'Effect':'allow','Action':'*','Resource':'*' | .Effect: it must be Allow or Deny
          'Effect':'Deny','Resource':'*' | : it needs either Action or NotAction
          'Effect':'Deny','Action':[],'Resource':'*' | .Action: it must be a value
          'Effect':'Deny','Action':['*','s3:GetObjekt'],'Resource':'*' | .Action[1]: the action 's3:GetObjekt' is unknown; the nearest is 's3:GetObject'
          'Effect':'Deny','Action':'sts:AssumeRole','Resource':'*' | .Action: only actions that start with s3:
          'Effect':'Deny','Action':'*','Resource':'b/*' | .Resource: it must be
          'Effect':'Deny','Action':'*','Resource':'arn:aws:s3:::${aws:user}' | .Resource: the condition key 'aws:user'
          ALL,'Conditions':{} | .Conditions: the element 'Conditions' is unknown; the nearest is 'Condition'
          ALL,'Principal':'*' | .Principal: only a bucket policy
          ALL,'Condition':{'StringEqual':{'s3:prefix':'a'}} | .Condition.StringEqual: the operator
          ALL,'Condition':{'Bool':{'aws:MultiFactorAuthPresent':true}} | .Condition.Bool.aws:MultiFactorAuthPresent: the condition key
          ALL,'Condition':{'IpAddress':{'aws:SourceIp':['10.0.0.0/33']}} | .Condition.IpAddress.aws:SourceIp[0]: it must be an address
          ALL,'Condition':{'Bool':{'s3:prefix':true}} | .Condition.Bool.s3:prefix: Bool cannot compare
          """)
  void anErrorNamesItsPlace(String statement, String rest) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> policy(ALL, statement.replace("ALL", ALL)))
        .withMessageStartingWith("at Statement[1]" + rest);
  }

  @Test
  void whatIsValidButIdleGetsAWarning() {
    assertThat(policy(allow("b")).warnings()).singleElement().asString().contains("never applies");
    AwsPolicy old = AwsPolicy.parse(document(allow("b/${aws:username}")).replace("2012", "2008"));
    assertThat(old.warnings()).singleElement().asString().contains("plain text");
    assertThat(old.evaluate(Asked.get("b/joe", Map.of(AwsKey.USER_NAME, "joe"))))
        .isEqualTo(Verdict.SILENT);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          Allow | 'Principal':'*' | ALLOW
          Allow | 'Principal':{'AWS':'arn:aws:iam::A:user/joe'} | ALLOW
          Allow | 'Principal':{'AWS':['A']} | ALLOW_ACCOUNT
          Allow | 'Principal':{'AWS':'arn:aws:iam::B:user/joe'} | NONE
          Deny | 'Principal':{'AWS':'arn:aws:iam::A:root'} | DENY
          Deny | 'NotPrincipal':{'AWS':'arn:aws:iam::A:user/joe'} | NONE
          Deny | 'NotPrincipal':{'AWS':'A'} | DENY
          """)
  void aBucketPolicyNamesItsPrincipals(String effect, String principal, Verdict.Effect expected) {
    List<AwsPrincipal> joe =
        List.of(AwsPrincipal.account("A"), new AwsPrincipal(AwsPrincipal.Type.USER, "A", "joe"));
    AwsPolicy policy = ofBucket(allow("b/*").replace("Allow", effect) + "," + principal);
    assertThat(policy.evaluate(new Asked(S3Action.GET_OBJECT, "b/k", Map.of(), joe)).effect())
        .isEqualTo(expected);
  }
}
