package org.spindrift;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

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

  @Test
  void arrowsPointOneWay() {
    Map<String, String[]> users = new LinkedHashMap<>();
    users.put("cli", new String[0]);
    users.put("api", new String[0]);
    users.put("launch", new String[] {"cli", "api"});
    users.put("report", new String[] {"cli", "launch"});
    users.put("spark", new String[] {"api", "launch", "cli"});
    users.put("experiment", new String[] {"api", "launch", "cli"});
    users.put("io", new String[] {"api", "launch", "plugin", "cli", "report", "experiment"});
    users.put("method", new String[] {"launch", "experiment"});
    users.put("blocks", new String[] {"launch", "cli", "spark", "experiment", "io", "method"});
    users.put("model", new String[] {"launch", "plugin", "experiment", "method"});
    users.put("sensor", new String[] {"cli", "experiment", "method"});
    users.put("math", new String[] {"plugin", "experiment", "method", "model", "sensor"});
    users.put("plugin", new String[] {"launch", "experiment"});
    users.put("api.model", new String[] {"plugin"});
    var layers =
        layeredArchitecture()
            .consideringOnlyDependenciesInLayers()
            .ensureAllClassesAreContainedInArchitecture();
    for (String layer : users.keySet()) {
      // The two packages of the API lie at opposite ends.
      layers =
          layers
              .layer(layer)
              .definedBy("org.spindrift." + layer + (layer.equals("api") ? "" : ".."));
    }
    for (Map.Entry<String, String[]> layer : users.entrySet()) {
      var rule = layers.whereLayer(layer.getKey());
      layers =
          layer.getValue().length == 0
              ? rule.mayNotBeAccessedByAnyLayer()
              : rule.mayOnlyBeAccessedByLayers(layer.getValue());
    }
    layers.check(SOURCE);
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
