package dev.gatehouse.internal.policy;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WarningsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          CAN NOT getobject /projects/secret/             | add * for all that is below
          CAN NOT getobject /*/secret/                    | add * for all that is below
          CAN NOT * /projects/                            | add * for all that is below
          CAN NOT getobject /v1/AUTH_x/projects/*         | leave out /v1/
          CAN NOT getobject /AUTH_x/projects/*            | leave out /v1/
          CAN NOT getobject /^\\/v1\\/AUTH_x/::regex      | leave out /v1/
          CAN NOT getobject /^projects/::regex            | starts with a slash
          CAN NOT getobject /projects/secret/*;           | ends in ';'
          CAN NOT getobject /projects/pay.txt.            | ends in '.'
          CAN NOT getobject "/my projects/*"              | is in quotes
          CAN NOT getobject /my%20projects/*              | is not decoded
          CAN NOT getobject /home/${user}/*               | only * stands for
          CAN NOT getobject /projects/:userId/*           | only * stands for
          CAN NOT getobject /projects/$USER/*             | only * stands for
          CAN NOT getobject /projects/secret/[a-z]*       | only * stands for
          CAN NOT getobject /projects/.*                  | a regular expression is
          CAN NOT getobject //projects/*                  | a container has a name
          CAN NOT getobject /a/../b/*                     | .. segment
          CAN NOT getobject /a\u200b/*                    | invisible
          CAN NOT getobject ""                            | starts with a slash
          CAN NOT getdirectory /*/secret                  | a whole container
          CAN NOT deletedirectory /                       | only getdirectory
          CAN NOT * /projects                             | nothing on objects
          acme:* CAN NOT getobject                        | without their account
          CAN NOT * IF method = delete                    | none of the methods
          CAN NOT * IF user-agent = curl*                 | LIKE takes a pattern
          CAN NOT * IF user-agent = curl;                 | ends in ';'
          CAN NOT * IF fromjob = true                     | always false
          CAN getobject IF size::number < 5               | only putobject has it
          CAN putobject IF size::string = 5               | with the type string
          CAN getobjects /logs/*                          | the nearest is 'getobject'
          CAN s3:PutObject /logs/*                        | the nearest is 'putobject'
          CAN NOT delete /logs/*                          | is no action
          CAN approve invoices/*                          | starts with a slash
          CAN approve IF size::number < 5                 | only putobject has it
          """)
  void aRuleThatMissesWhatWasMeantIsPointedOut(String rule, String cause) {
    assertThat(Rule.parse(rule).warnings()).singleElement().asString().contains(cause);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "CAN NOT getobject /projects/secret/*",
        "CAN NOT * /projects and /projects/*",
        "CAN NOT deletedirectory /projects",
        "CAN getdirectory */logs",
        "CAN approve, read and delete /invoices/*",
        "CAN NOT approve /invoices/7",
        "CAN invoice:* /invoices/* IF method = PATCH",
        "CAN getobject /classes/Map$Entry.class and /logs/12:00/*",
        "CAN getobject /v10/* and */.git/*",
        "CAN getobject /^\\/pub\\/[0-9]+$/::regex",
        "CAN getobject /^x?\\/pub/::regex",
        "CAN getdirectory /c IF prefix::string = logs/ AND sourceip = \"fd00::\"",
        "CAN * IF method IN (GET, HEAD) AND date < 2030-01-01"
      })
  void aSoundRuleDrawsNoWarning(String rule) {
    assertThat(Rule.parse(rule).warnings()).isEmpty();
  }
}
