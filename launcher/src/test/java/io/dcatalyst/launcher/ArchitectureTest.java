package io.dcatalyst.launcher;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final String[] WIRE = {
    "io.grpc..", "com.google.protobuf..", "io.dcatalyst.proto.."
  };

  /** The rest of the agent is mathematics. */
  private static final String[] MACHINERY = {
    "io.dcatalyst.agent.transport..",
    "io.dcatalyst.agent.recovery..",
    "io.dcatalyst.agent.checkpoint..",
    "io.dcatalyst.agent.job..",
    "io.dcatalyst.agent.service.."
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
                  .importPackages(
                      "io.dcatalyst.common", "io.dcatalyst.agent", "io.dcatalyst.launcher");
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
    forbid(in("io.dcatalyst.common.."), "io.dcatalyst.agent..", "io.dcatalyst.launcher..");
    forbid(in("io.dcatalyst.agent.."), "io.dcatalyst.launcher..");
    forbid(in("io.dcatalyst.common.."), WIRE);
  }

  @Test
  void theMathematicsKnowsNeitherTheWireNorTheMachinery() {
    for (String[] banned : new String[][] {WIRE, MACHINERY}) {
      noClasses()
          .that()
          .resideInAPackage("io.dcatalyst.agent..")
          .and()
          .resideOutsideOfPackages(MACHINERY)
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(banned)
          .check(product);
    }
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
        "io.dcatalyst.agent.solver..",
        "io.dcatalyst.agent.gossip..",
        "io.dcatalyst.agent.transport",
        "io.dcatalyst.common.kernel..",
        "io.dcatalyst.common.problem..");
  }

  @Test
  void trainingNeedsNoCommandLineAndAnAgentStartsWithoutHeavyLibraries() {
    forbid(in("io.dcatalyst.launcher.run.."), "picocli..", "io.dcatalyst.launcher.cli..");
    forbid(in("io.dcatalyst.agent.."), "picocli..", "com.fasterxml..");
  }

  @Test
  void noStaticFieldIsReassigned() {
    fields().that().areStatic().should().beFinal().check(product);
  }
}
