package dev.gatehouse.server.deployment;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.server.fixture.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import javax.xml.xpath.XPathExpressionException;
import javax.xml.xpath.XPathFactory;
import javax.xml.xpath.XPathNodes;
import org.junit.jupiter.api.Test;
import org.xml.sax.InputSource;

/** What an application sees of the libraries: the BOM, and their names on the module path. */
class BomTest {
  private static final String MANAGED = "dependencyManagement/dependencies/dependency/";
  private static final Set<String> NOT_LIBRARIES =
      Set.of(
          "bom",
          "server",
          "examples",
          "benchmarks",
          "testkit",
          "storage-tests",
          "integrations/spring-boot-4-tests");

  @Test
  void theBomGivesEachLibraryTheProjectsVersion() throws Exception {
    List<String> artifacts = new ArrayList<>();
    for (String library : libraries()) {
      artifacts.addAll(read(library, "artifactId"));
    }

    assertThat(read("bom", MANAGED + "artifactId"))
        .contains("gatehouse-filter")
        .containsExactlyInAnyOrderElementsOf(artifacts);
    assertThat(read("bom", MANAGED + "version")).containsOnly("${project.version}");
    assertThat(read("bom", "version")).isEqualTo(read(".", "version"));
  }

  @Test
  void theBomSetsNoOtherProjectsVersion() throws Exception {
    assertThat(read("bom", "parent")).isEmpty();
    assertThat(read("bom", MANAGED + "groupId")).containsOnly("dev.gatehouse");
  }

  @Test
  void eachLibraryHasAModuleNameAndPackagesOfItsOwn() throws Exception {
    List<String> names = new ArrayList<>();
    List<Path> packages = new ArrayList<>();
    for (String library : libraries()) {
      List<String> name = read(library, "properties/module.name");
      assertThat(name).as("module.name of " + library).hasSize(1);
      names.addAll(name);
      packages.addAll(packagesOf(library));
    }

    assertThat(names).doesNotHaveDuplicates().allMatch(name -> name.startsWith("dev.gatehouse"));
    assertThat(packages).contains(Path.of("dev", "gatehouse")).doesNotHaveDuplicates();
  }

  private static List<String> libraries() throws XPathExpressionException {
    return read(".", "modules/module").stream()
        .filter(module -> !NOT_LIBRARIES.contains(module))
        .toList();
  }

  private static Set<Path> packagesOf(String module) throws IOException {
    Path sources = Shell.ROOT.resolve(module).resolve("src/main/java");
    try (Stream<Path> files = Files.walk(sources)) {
      return files
          .filter(Files::isRegularFile)
          .map(file -> sources.relativize(file.getParent()))
          .collect(toSet());
    }
  }

  /** Returns the text of each element at a path in the module's pom. */
  private static List<String> read(String module, String path) throws XPathExpressionException {
    InputSource pom = new InputSource(Shell.ROOT.resolve(module + "/pom.xml").toUri().toString());
    String inAnyNamespace = ("/project/" + path).replaceAll("[\\w.]+", "*[local-name()='$0']");
    List<String> texts = new ArrayList<>();
    XPathFactory.newInstance()
        .newXPath()
        .evaluateExpression(inAnyNamespace, pom, XPathNodes.class)
        .forEach(element -> texts.add(element.getTextContent()));
    return texts;
  }
}
