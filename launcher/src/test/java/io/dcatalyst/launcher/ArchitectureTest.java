package io.dcatalyst.launcher;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.dcatalyst.engine.host.Message;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final String[] WIRE = {
    "io.grpc..", "com.google.protobuf..", "io.dcatalyst.proto.."
  };

  private static final String[] MATHEMATICS = {
    "io.dcatalyst.common..", "io.dcatalyst.engine..", "io.dcatalyst.spi.."
  };

  private static JavaClasses product;

  @BeforeAll
  static void importProduct() {
    product =
        ArchConfiguration.withThreadLocalScope(
            configuration -> {
              configuration.setResolveMissingDependenciesFromClassPath(false);
              return new ClassFileImporter()
                  .withImportOption(new ImportOption.DoNotIncludeTests())
                  .withImportOption(location -> !location.contains("/proto/"))
                  .importPackages("io.dcatalyst");
            });
  }

  private static void forbid(String[] from, String... to) {
    noClasses()
        .that()
        .resideInAnyPackage(from)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(to)
        .check(product);
  }

  private static String[] in(String... packages) {
    return packages;
  }

  @Test
  void dependenciesPointOneWay() {
    forbid(in("io.dcatalyst.common.."), "io.dcatalyst.engine..", "io.dcatalyst.spi..");
    forbid(MATHEMATICS, "io.dcatalyst.agent..", "io.dcatalyst.launcher..", "io.dcatalyst.api..");
    forbid(in("io.dcatalyst.agent.."), "io.dcatalyst.launcher..", "io.dcatalyst.api..");
    forbid(MATHEMATICS, "io.dcatalyst.tables..");
    forbid(in("io.dcatalyst.agent.."), "io.dcatalyst.tables..");
    forbid(
        in("io.dcatalyst.tables.."),
        "io.dcatalyst.engine..",
        "io.dcatalyst.agent..",
        "io.dcatalyst.launcher..");
  }

  @Test
  void theMathematicsDoesNotKnowTheWire() {
    forbid(MATHEMATICS, WIRE);
  }

  @Test
  void onlyTheCollectivesExchangeMessages() {
    noClasses()
        .that()
        .resideInAPackage("io.dcatalyst.engine..")
        .and()
        .resideOutsideOfPackages("io.dcatalyst.engine.collective", "io.dcatalyst.engine.host")
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(Message.class)
        .check(product);
  }

  @Test
  void noPackageIsInACycle() {
    slices().matching("io.dcatalyst.(**)").should().beFreeOfCycles().check(product);
  }

  @Test
  void noTwoClassesShareAName() {
    assertThat(
            product.stream()
                .filter(JavaClass::isTopLevelClass)
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.equals("package-info")))
        .doesNotHaveDuplicates();
  }

  @Test
  void recoveryIsTheSameOnEveryTransport() {
    String[] neutral =
        in(
            "io.dcatalyst.agent.transport",
            "io.dcatalyst.agent.recovery..",
            "io.dcatalyst.agent.checkpoint..");
    forbid(neutral, WIRE);
    forbid(neutral, "io.dcatalyst.agent.transport.grpc..", "io.dcatalyst.agent.transport.memory..");
  }

  @Test
  void theLauncherOfARunComputesNothingAndRelaysNothing() {
    forbid(
        in("io.dcatalyst.launcher.run.."),
        "io.dcatalyst.engine.solver..",
        "io.dcatalyst.engine.collective..",
        "io.dcatalyst.agent.transport",
        "io.dcatalyst.common.kernel..",
        "io.dcatalyst.common.problem..");
  }

  @Test
  void trainingNeedsNoCommandLineAndAnAgentStartsWithoutHeavyLibraries() {
    forbid(
        in("io.dcatalyst.api..", "io.dcatalyst.launcher.request..", "io.dcatalyst.launcher.run.."),
        "picocli..",
        "io.dcatalyst.launcher.cli..");
    forbid(in("io.dcatalyst.engine..", "io.dcatalyst.agent.."), "picocli..", "com.fasterxml..");
  }

  @Test
  void noStaticFieldIsReassigned() {
    fields().that().areStatic().should().beFinal().check(product);
  }
}
