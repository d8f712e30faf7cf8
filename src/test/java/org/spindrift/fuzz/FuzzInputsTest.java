package org.spindrift.fuzz;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.spindrift.fuzz.Seeds.Target;
import org.spindrift.io.table.TimesTarget;
import org.spindrift.math.formula.FormulasTarget;
import org.spindrift.model.external.RepliesTarget;

/** Runs the targets of submit/fuzz on their seeds. */
class FuzzInputsTest {
  private static final Map<String, Target> TARGETS =
      Map.of(
          "tables", TablesTarget::read,
          "times", TimesTarget::read,
          "units", UnitsTarget::read,
          "formulas", input -> FormulasTarget.read(input, true),
          "replies", RepliesTarget::read);

  @TestFactory
  List<DynamicTest> eachInputEndsAsItsFolderSays() throws IOException {
    List<DynamicTest> tests = new ArrayList<>();
    for (Map.Entry<String, Target> target : TARGETS.entrySet()) {
      for (Outcome outcome : Outcome.values()) {
        for (Path file : Seeds.of(target.getKey(), outcome)) {
          tests.add(test(target.getValue(), file, outcome));
        }
      }
    }
    return tests;
  }

  private static DynamicTest test(Target target, Path file, Outcome outcome) {
    return dynamicTest(
        file.toString(),
        () -> assertThat(target.read(Files.readAllBytes(file))).as("%s", file).isEqualTo(outcome));
  }
}
