package dealsmith;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dealsmith.core.pass.MemoryPass;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final Path CLASSES =
      Path.of(
          URI.create(
              Dealsmith.class.getProtectionDomain().getCodeSource().getLocation().toString()));
  private static final JavaClasses CODE = new ClassFileImporter().importPath(CLASSES);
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
    for (String part : List.of("market", "pass", "policy", "sale")) {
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
        .resideInAPackage("dealsmith.core.evaluation..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("dealsmith.core.design..")
        .check(CODE);
  }

  @Test
  void everyPackageSaysWhatItIsFor() throws IOException {
    JavaCompiler compiler = javax.tools.ToolProvider.getSystemJavaCompiler();
    List<Path> infos =
        CODE.stream()
            .map(
                type ->
                    Path.of(
                        "src/main/java",
                        type.getPackageName().replace('.', '/'),
                        "package-info.java"))
            .distinct()
            .toList();
    assertThat(infos).isNotEmpty().allMatch(Files::exists);
    try (StandardJavaFileManager files = compiler.getStandardFileManager(null, null, UTF_8)) {
      JavacTask task =
          (JavacTask)
              compiler.getTask(
                  null, files, null, null, null, files.getJavaFileObjectsFromPaths(infos));
      for (CompilationUnitTree info : task.parse()) {
        assertThat(
                Trees.instance(task)
                    .getDocComment(new TreePath(new TreePath(info), info.getPackage())))
            .as("The comment of %s", info.getPackageName())
            .isNotBlank();
      }
    }
  }

  /** The classes that another package names. Unlike ArchUnit, jdeps sees the use of a constant. */
  private static Set<String> namedByAnotherPackage() {
    StringWriter listing = new StringWriter();
    PrintWriter out = new PrintWriter(listing);
    int code =
        ToolProvider.findFirst("jdeps")
            .orElseThrow()
            .run(out, out, "-verbose:class", "-filter:package", CLASSES.toString());
    assertThat(code).as(listing.toString()).isZero();
    return Pattern.compile("-> +(dealsmith[\\w.]+)")
        .matcher(listing.toString())
        .results()
        .map(use -> use.group(1))
        .collect(Collectors.toSet());
  }

  @Test
  void aClassIsPublicOnlyIfAnotherPackageNeedsIt() {
    Set<String> namedElsewhere = namedByAnotherPackage();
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
                .filter(type -> !needed.contains(type) && !namedElsewhere.contains(type.getName()))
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
