package dealsmith;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CODE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dealsmith");
  private static final String[] LOGIC = {
    "dealsmith.market",
    "dealsmith.replay",
    "dealsmith.search",
    "dealsmith.mechanism",
    "dealsmith.proposal"
  };

  @Test
  void auctionLogicKnowsNeitherSparkNorInputAndOutput() {
    String[] allowed =
        Stream.concat(
                Stream.of(LOGIC),
                Stream.of(
                    "", "java.lang..", "java.util..", "java.math", "java.io", "org.jspecify.."))
            .toArray(String[]::new);
    classes()
        .that()
        .resideInAnyPackage(LOGIC)
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(allowed)
        .check(CODE);
    noClasses()
        .that()
        .resideInAnyPackage(LOGIC)
        .should()
        .dependOnClassesThat()
        .haveNameMatching("java\\.io\\.(?!Serializable).*")
        .check(CODE);
  }

  @Test
  void resultsArePlainRecords() {
    classes()
        .that()
        .resideInAPackage("dealsmith.result")
        .should()
        .beRecords()
        .andShould()
        .onlyDependOnClassesThat()
        .resideInAnyPackage("dealsmith.result", "java.lang..", "java.util", "org.jspecify..")
        .check(CODE);
  }

  @Test
  void packagesHaveNoCycles() {
    slices().matching("dealsmith.(**)").should().beFreeOfCycles().check(CODE);
  }

  @Test
  void noScalaCollectionTiesTheJarToOneSparkLine() {
    noClasses().should().dependOnClassesThat().resideInAPackage("scala.collection..").check(CODE);
  }
}
