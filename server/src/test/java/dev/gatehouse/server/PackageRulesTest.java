package dev.gatehouse.server;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaModifier.FINAL;
import static com.tngtech.archunit.core.domain.JavaModifier.PUBLIC;
import static com.tngtech.archunit.core.domain.JavaModifier.STATIC;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.domain.JavaField;
import com.tngtech.archunit.core.domain.JavaType;
import dev.gatehouse.internal.Node;
import dev.gatehouse.internal.persistence.Container;
import dev.gatehouse.internal.persistence.Documents;
import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.ObjectPath;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The rules of {@code docs/architecture.md} for packages. */
class PackageRulesTest {
  private static final JavaClasses PRODUCT = ArchitectureTest.PRODUCT;
  private static final String INTERNAL = "dev.gatehouse.internal.";

  /** From the top down. */
  private static final List<String> LAYERS =
      List.of(
          "wiring",
          "admin webadmin oidc javaapi",
          "pipeline",
          "maintenance",
          "credential activity",
          "authz",
          "accounts",
          "persistence",
          "identity",
          "policy monitor throttle websocket container cache crypto http concurrent config text");

  @Test
  void eachLayerImportsOnlyThoseBelowIt() {
    List<String> above = new ArrayList<>(packagesOf(LAYERS.get(0)));
    for (String layer : LAYERS.subList(1, LAYERS.size())) {
      noClasses()
          .that()
          .resideInAnyPackage(packagesOf(layer).toArray(String[]::new))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(above.toArray(String[]::new))
          .check(PRODUCT);
      above.addAll(packagesOf(layer));
    }
    assertThat(PRODUCT.that(resideInAnyPackage(INTERNAL + "*..")))
        .as("classes in a layer")
        .allMatch(resideInAnyPackage(above.toArray(String[]::new)));
  }

  /**
   * The public package is left out: it starts the filter, and has the types that the filter
   * implements.
   */
  @Test
  void noPackagesImportEachOtherInACircle() {
    slices().matching("dev.gatehouse.internal.(**)").should().beFreeOfCycles().check(PRODUCT);
    slices().matching("dev.gatehouse.(*).internal.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void onlyWiringLooksComponentsUp() {
    Stream<String> inFilter =
        PRODUCT.get(Node.class).getDirectDependenciesToSelf().stream()
            .map(dependency -> dependency.getOriginClass())
            .filter(user -> !user.getPackageName().startsWith("dev.gatehouse.server."))
            .map(JavaClass::getSimpleName);

    assertThat(inFilter)
        .containsOnly(
            "AuthFilter",
            "Extension",
            "AdminApi",
            "Mahi",
            "WebAdmin",
            "OidcExtension",
            "LdapExtension",
            "ReplicatorWiring");
  }

  @Test
  void eachStoredContainerHasOneOwner() throws Exception {
    Map<String, String> owners = new TreeMap<>();
    for (JavaField field : fieldsOfContainers().toList()) {
      assertThat(field.getModifiers())
          .as(field.getFullName())
          .contains(STATIC, FINAL)
          .doesNotContain(PUBLIC);
      for (Container container : valuesOf(field)) {
        assertThat(owners.put(container.name(), field.getFullName()))
            .as("earlier owner of " + container)
            .isNull();
      }
    }

    assertThat(owners).containsKeys(".token_0", ".ssh_key", ".journal", ".replica");
    assertThat(Files.readString(Path.of(System.getProperty("gatehouse.root"), "docs", "stores.md")))
        .contains(
            owners.keySet().stream().map(name -> name.replaceFirst("_\\p{XDigit}$", "")).toList());
  }

  @Test
  void aContainerIsOnlyMadeForAConstant() {
    assertThat(PRODUCT.get(Container.class).getConstructorCallsToSelf())
        .isNotEmpty()
        .allSatisfy(
            call ->
                assertThat(call.getOrigin().getName())
                    .as(call.getDescription())
                    .isEqualTo("<clinit>"));
  }

  @Test
  void noPackageMakesOrHandsOutAPathIntoAnothersContainer() {
    noClasses()
        .that()
        .resideOutsideOfPackages(
            INTERNAL + "persistence", INTERNAL + "accounts", INTERNAL + "maintenance")
        .should()
        .callMethod(Documents.class, "anyContainer", String.class)
        .check(PRODUCT);
    // Those that are named look at tenants' own containers, which are not in the auth account.
    noClasses()
        .that()
        .resideInAnyPackage(INTERNAL + ".", "dev.gatehouse.ldap..")
        .and()
        .resideOutsideOfPackages(INTERNAL + "persistence", INTERNAL + "maintenance")
        .and()
        .haveNameNotMatching(".*\\.(Explainer|PlainKeys|ScopeCheck|TenantBucket)")
        .should()
        .callConstructor(ContainerPath.class, String.class, String.class)
        .check(PRODUCT);
    assertThat(
            PRODUCT.that(resideInAnyPackage(INTERNAL + ".")).stream()
                .filter(type -> !type.isEquivalentTo(Documents.class))
                .flatMap(type -> type.getMethods().stream())
                .filter(
                    method ->
                        method.getModifiers().contains(PUBLIC)
                            && involves(
                                method.getReturnType(),
                                Set.of(Container.class, ContainerPath.class, ObjectPath.class)))
                .map(JavaCodeUnit::getFullName))
        .isEmpty();
  }

  @Test
  void packagesStaySmallAndNamesDistinct() {
    List<JavaClass> files =
        PRODUCT.stream()
            .filter(type -> type.isTopLevelClass() && !type.getSimpleName().equals("package-info"))
            .toList();

    assertThat(files.stream().collect(groupingBy(JavaClass::getPackageName, counting())))
        .allSatisfy((name, count) -> assertThat(count).as(name).isLessThanOrEqualTo(21));
    assertThat(files).extracting(JavaClass::getSimpleName).doesNotHaveDuplicates();
  }

  private static List<String> packagesOf(String layer) {
    return Stream.of(layer.split(" ")).map(name -> INTERNAL + name + "..").toList();
  }

  private static Stream<JavaField> fieldsOfContainers() {
    return PRODUCT.stream()
        .flatMap(type -> type.getFields().stream())
        .filter(field -> involves(field.getType(), Set.of(Container.class)));
  }

  private static boolean involves(JavaType type, Set<Class<?>> sought) {
    return type.getAllInvolvedRawTypes().stream()
        .anyMatch(raw -> sought.stream().anyMatch(raw::isEquivalentTo));
  }

  private static List<Container> valuesOf(JavaField constant) throws IllegalAccessException {
    Field field = constant.reflect();
    field.setAccessible(true);
    Object value = field.get(null);
    return value instanceof List<?> several
        ? several.stream().map(Container.class::cast).toList()
        : List.of((Container) value);
  }
}
