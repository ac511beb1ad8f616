package dev.gatehouse.server;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .withImportOption(location -> !location.contains("/testkit/"))
          .withImportOption(location -> !location.contains("/dev/gatehouse/shaded/"))
          .importPackages("dev.gatehouse");

  private static final String STORE = "dev.gatehouse.store..";
  private static final String SERVER = "dev.gatehouse.server..";
  private static final String[] PLUG_INS = {
    "dev.gatehouse.internal.admin..",
    "dev.gatehouse.internal.webadmin..",
    "dev.gatehouse.internal.oidc..",
    "dev.gatehouse.storage..",
    "dev.gatehouse.ldap.."
  };

  @Test
  void modulesDependOnlyOnThoseBelowThem() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("store")
        .definedBy(STORE)
        .layer("filter")
        .definedBy(
            resideInAnyPackage("dev.gatehouse", "dev.gatehouse.internal..")
                .and(resideOutsideOfPackages(PLUG_INS)))
        .layer("plug-ins")
        .definedBy(PLUG_INS)
        .layer("server")
        .definedBy(SERVER)
        .whereLayer("store")
        .mayNotAccessAnyLayer()
        .whereLayer("filter")
        .mayOnlyAccessLayers("store")
        .whereLayer("plug-ins")
        .mayOnlyAccessLayers("filter", "store")
        .check(PRODUCT);
  }

  @Test
  void jettyTheAwsSdkAndTheLdapSdkEachStayInOneModule() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.gatehouse.ldap..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("com.unboundid..")
        .check(PRODUCT);
    noClasses()
        .that()
        .resideOutsideOfPackage(SERVER)
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.eclipse.jetty..")
        .check(PRODUCT);
    noClasses()
        .that()
        .resideOutsideOfPackage(STORE)
        .should()
        .dependOnClassesThat()
        .resideInAPackage("software.amazon..")
        .check(PRODUCT);
  }

  @Test
  void theStorageServletsUseOnlyThePublicApi() {
    noClasses()
        .that()
        .resideInAPackage("dev.gatehouse.storage..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("dev.gatehouse.internal..", "dev.gatehouse.store.internal..")
        .check(PRODUCT);
  }

  @Test
  void everyPackageIsNullMarked() {
    assertThat(PRODUCT)
        .allSatisfy(
            type ->
                assertThat(type.getPackage().isAnnotatedWith(NullMarked.class))
                    .as(type.getPackageName())
                    .isTrue());
  }
}
