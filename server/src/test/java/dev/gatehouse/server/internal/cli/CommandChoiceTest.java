package dev.gatehouse.server.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.server.internal.cli.admin.AccountCommands;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What keeps a command's start short. */
class CommandChoiceTest {
  @Test
  void onlyTheCommandThatIsAskedForIsBuilt() {
    assertThat(Cli.commandsFor("add-user", "list", "help"))
        .containsExactly(AccountCommands.AddUser.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"help", "completion", "--help", "add-usr"})
  void helpAndMistakesSeeEveryCommand(String word) {
    assertThat(Cli.commandsFor(word, "add-user")).isEqualTo(HelpGroup.allCommands());
  }
}
