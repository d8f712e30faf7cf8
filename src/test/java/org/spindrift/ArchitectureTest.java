package org.spindrift;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses SOURCE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.spindrift");

  /** The arrows of docs/architecture.md. Anything may use the settings. */
  @Test
  void arrowsPointOneWay() {
    Map<String, List<String>> users = new LinkedHashMap<>();
    users.put("cli", List.of());
    users.put("api", List.of());
    users.put("run", List.of("api", "cli"));
    users.put("experiment", List.of("api", "cli", "run"));
    users.put("method", List.of("run", "experiment"));
    users.put("model", List.of("run", "experiment", "method"));
    users.put("observation", List.of("cli", "run", "experiment", "method", "model"));
    users.put("geometry", List.of("run", "experiment", "method", "model", "observation", "io"));
    users.put(
        "math", List.of("run", "experiment", "method", "model", "observation", "geometry", "io"));
    users.put("report", List.of("cli", "run"));
    users.put("spark", List.of("api", "cli", "run"));
    users.put("blocks", List.of("cli", "run", "spark", "experiment", "method", "observation"));
    users.put("io", List.of("api", "cli", "run", "report", "experiment", "model"));
    users.put("api.model", List.of("model"));

    var layers =
        layeredArchitecture()
            .consideringOnlyDependenciesInLayers()
            .ensureAllClassesAreContainedInArchitecture();
    layers =
        layers
            .layer("settings")
            .definedBy("org.spindrift.settings")
            .whereLayer("settings")
            .mayNotAccessAnyLayer();
    for (String layer : users.keySet()) {
      // The two packages of the API lie at opposite ends.
      layers =
          layers
              .layer(layer)
              .definedBy("org.spindrift." + layer + (layer.equals("api") ? "" : ".."));
    }
    for (Map.Entry<String, List<String>> layer : users.entrySet()) {
      var rule = layers.whereLayer(layer.getKey());
      layers =
          layer.getValue().isEmpty()
              ? rule.mayNotBeAccessedByAnyLayer()
              : rule.mayOnlyBeAccessedByLayers(layer.getValue().toArray(String[]::new));
    }
    layers.check(SOURCE);
  }

  @Test
  void ofTheModelsOnlyUsersOwnCodeTouchesFiles() {
    noClasses()
        .that()
        .resideInAPackage("org.spindrift.model..")
        .and()
        .resideOutsideOfPackage("org.spindrift.model.external")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.spindrift.io..")
        .check(SOURCE);
  }

  @Test
  void noTwoClassesShareAName() {
    assertThat(
            SOURCE.stream()
                .filter(JavaClass::isTopLevelClass)
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.equals("package-info")))
        .doesNotHaveDuplicates();
  }

  @Test
  void noPackagesFormACycle() {
    slices().matching("org.spindrift.(**)").should().beFreeOfCycles().check(SOURCE);
  }

  @Test
  void onlyTheSparkPackageKnowsSparkBesidesTheSessionThatACallerBrings() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.spindrift.spark")
        .and()
        .doNotHaveFullyQualifiedName("org.spindrift.api.Spindrift")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.spark..", "scala..")
        .check(SOURCE);
  }

  @Test
  void methodsSeeNoClockAndNoFile() {
    noClasses()
        .that()
        .resideInAPackage("org.spindrift.method..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.time..", "java.nio.file..", "org.apache.hadoop..")
        .orShould()
        .callMethod(System.class, "nanoTime")
        .check(SOURCE);
  }

  @Test
  void theApiShowsOnlyItsOwnTypesThoseOfTheJdkAndTheSession() {
    List<String> shown =
        SOURCE.stream()
            .filter(type -> type.getPackageName().startsWith("org.spindrift.api"))
            .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
            .flatMap(type -> type.getMembers().stream())
            .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
            .flatMap(member -> member.getAllInvolvedRawTypes().stream())
            .filter(type -> !type.isPrimitive())
            .map(type -> type.getName())
            .toList();
    assertThat(shown)
        .isNotEmpty()
        .allMatch(
            name ->
                name.matches("(java|org.spindrift.api)\\..*|org.apache.spark.sql.SparkSession"));
  }
}
