package dev.gatehouse.server.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.server.fixture.Shell;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The class-data archive of {@code bin/gatehouse}, in a tree of its own. */
class ClassArchiveIT {
  /** Runs a command, which must print nothing else, and says where its classes came from. */
  private static final String STEP =
      """
      step() {
        JAVA_OPTS=-Xlog:class+load:file=loaded tree/bin/gatehouse help prep > out
        head -1 out | grep -q '^Usage: gatehouse prep'
        if grep -q 'cli.Cli source: shared' loaded; then echo "$1: archive"; else echo "$1: jar"; fi
      }
      target=tree/server/target
      """;

  private Shell shell;

  @BeforeEach
  void copyTree(@TempDir Path folder) throws Exception {
    shell = new Shell(folder).with("ROOT", Shell.ROOT.toString());
    shell
        .script(
            """
            mkdir -p tree && cd tree
            mkdir -p bin server/src/main server/target
            touch pom.xml server/pom.xml
            cp "$ROOT/bin/gatehouse" bin
            cp "$ROOT/server/target/gatehouse.jar" server/target
            """)
        .succeeded();
  }

  @Test
  void aDamagedArchiveIsIgnoredInSilenceAndARebuiltJarGetsANewOne() throws Exception {
    Shell.Result result =
        shell.script(
            STEP
                + """
                step first
                chmod u+w "$target"/*.jsa
                for archive in "$target"/*.jsa; do
                  dd if=/dev/zero of="$archive" bs=4096 seek=100 count=100 conv=notrunc 2>/dev/null
                done
                step damaged
                truncate -s 1000000 "$target"/*.jsa
                step "cut short"
                touch "$target/gatehouse.jar"
                step rebuilt
                ls "$target" | wc -l
                """);

    assertThat(result.succeeded().lines())
        .containsExactly(
            "first: archive", "damaged: jar", "cut short: jar", "rebuilt: archive", "2");
    assertThat(result.err()).isEmpty();
  }

  @Test
  void aJvmThatCannotMakeAnArchiveIsAskedOnce() throws Exception {
    Shell.Result result =
        shell.script(
            STEP
                + """
                mkdir -p jdk/bin
                cat > jdk/bin/java <<END
                #!/bin/sh
                case "\\$*" in *DumpLoadedClassList*) echo asked | tee -a asked >&2; exit 1 ;; esac
                exec "$JAVA_HOME/bin/java" "\\$@"
                END
                chmod +x jdk/bin/java
                JAVA_HOME=$PWD/jdk
                step first
                step second
                cat asked
                """);

    assertThat(result.succeeded().lines()).containsExactly("first: jar", "second: jar", "asked");
    assertThat(result.err()).isEmpty();
  }
}
