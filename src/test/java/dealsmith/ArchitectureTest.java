package dealsmith;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noMembers;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dealsmith.core.pass.MemoryPass;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CODE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dealsmith");
  private static final List<String> API =
      List.of("dealsmith.Dealsmith", "dealsmith.result.", "dealsmith.error.", "dealsmith.cli.Main");

  @Test
  void cliUsesJobsWhichJoinIoAndCore() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("api")
        .definedBy("dealsmith")
        .layer("cli")
        .definedBy("dealsmith.cli..")
        .layer("job")
        .definedBy("dealsmith.job..")
        .layer("io")
        .definedBy("dealsmith.io..")
        .layer("core")
        .definedBy("dealsmith.core..")
        .layer("shared")
        .definedBy("dealsmith.result", "dealsmith.error", "dealsmith.common")
        .whereLayer("api")
        .mayOnlyAccessLayers("job", "io", "shared")
        .whereLayer("cli")
        .mayOnlyAccessLayers("job", "io", "shared")
        .whereLayer("job")
        .mayOnlyAccessLayers("io", "core", "shared")
        .whereLayer("io")
        .mayOnlyAccessLayers("shared")
        .whereLayer("core")
        .mayOnlyAccessLayers("shared")
        .whereLayer("shared")
        .mayNotAccessAnyLayer()
        .ensureAllClassesAreContainedInArchitecture()
        .check(CODE);
  }

  @Test
  void coreKnowsNeitherSparkNorInputAndOutput() {
    String[] core = {"dealsmith.core..", "dealsmith.common"};
    classes()
        .that()
        .resideInAnyPackage(core)
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            "dealsmith.core..",
            "dealsmith.common",
            "",
            "java.lang..",
            "java.util..",
            "java.math",
            "java.io",
            "org.jspecify..")
        .check(CODE);
    noClasses()
        .that()
        .resideInAnyPackage(core)
        .should()
        .dependOnClassesThat()
        .haveNameMatching("java\\.io\\.(?!Serializable).*")
        .check(CODE);
  }

  @Test
  void coreBuildsUpFromTheMarket() {
    List<String> below = new ArrayList<>();
    for (String part : List.of("market", "pass", "sale")) {
      below.add("dealsmith.core." + part + "..");
      noClasses()
          .that()
          .resideInAPackage("dealsmith.core." + part + "..")
          .should()
          .dependOnClassesThat(
              resideInAPackage("dealsmith.core..")
                  .and(resideOutsideOfPackages(below.toArray(String[]::new))))
          .check(CODE);
    }
    noClasses()
        .that()
        .resideInAPackage("dealsmith.core.stats..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("dealsmith.core.design..")
        .check(CODE);
  }

  /**
   * Only {@code AuctionRule} may turn a bid into a value, so nothing below it has a name for one.
   */
  @Test
  void theMarketHoldsBidsAndNoValues() {
    noClasses()
        .that()
        .resideInAPackage("dealsmith.core.market..")
        .should()
        .haveNameMatching("(?i).*value.*")
        .check(CODE);
    noMembers()
        .that()
        .areDeclaredInClassesThat()
        .resideInAPackage("dealsmith.core.market..")
        .should()
        .haveNameMatching("(?i).*value.*")
        .check(CODE);
  }

  @Test
  void everyPackageSaysWhatItIsFor() throws IOException {
    assertThat(sources().stream().map(file -> file.resolveSibling("package-info.java")).distinct())
        .isNotEmpty()
        .allSatisfy(info -> assertThat(info).content().startsWith("/**"));
  }

  private static List<Path> sources() throws IOException {
    try (Stream<Path> tree = Files.walk(Path.of("src/main/java/dealsmith"))) {
      return tree.filter(file -> file.toString().endsWith(".java")).toList();
    }
  }

  @Test
  void aClassIsPublicOnlyIfAnotherPackageNeedsIt() throws IOException {
    // The compiler copies constants, so their use shows only in the source.
    Set<String> imports = new HashSet<>();
    for (Path file : sources()) {
      Files.readAllLines(file).stream()
          .filter(line -> line.startsWith("import "))
          .forEach(imports::add);
    }

    Set<JavaClass> needed = new HashSet<>();
    for (JavaClass user : CODE) {
      Stream<JavaClass> named =
          user.getDirectDependenciesFromSelf().stream().map(Dependency::getTargetClass);
      // A caller also needs the types that a method takes and gives, though it may never name them.
      Stream<JavaClass> passed =
          user.getCodeUnitAccessesFromSelf().stream()
              .flatMap(call -> call.getTarget().resolveMember().stream())
              .flatMap(called -> called.getAllInvolvedRawTypes().stream());
      Stream.concat(named, passed)
          .filter(used -> !used.getPackageName().equals(user.getPackageName()))
          .forEach(used -> needed.add(used.getEnclosingClass().orElse(used)));
    }
    assertThat(
            CODE.stream()
                .filter(
                    type ->
                        type.isTopLevelClass() && type.getModifiers().contains(JavaModifier.PUBLIC))
                .filter(
                    type ->
                        !needed.contains(type)
                            && !imports.contains("import " + type.getName() + ";"))
                // The tests of other packages build their markets on it.
                .filter(type -> !type.isEquivalentTo(MemoryPass.class))
                .map(JavaClass::getName)
                .filter(name -> API.stream().noneMatch(name::startsWith)))
        .isEmpty();
  }

  @Test
  void resultsArePlainRecords() {
    classes()
        .that()
        .resideInAPackage("dealsmith.result")
        .and()
        .doNotHaveSimpleName("package-info")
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
