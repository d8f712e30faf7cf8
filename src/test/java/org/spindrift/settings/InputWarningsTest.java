package org.spindrift.settings;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.ConfigFactory;
import java.util.LinkedHashSet;
import java.util.Set;
import org.junit.jupiter.api.Test;

class InputWarningsTest {
  @Test
  void eachSentenceIsCollectedOnceAndOnlyWhileItsReaderRuns() {
    Section sensor = Section.root(ConfigFactory.parseString("sensors.s.gate = 1")).child("sensors");
    Set<String> warnings = new LinkedHashSet<>();
    InputWarnings.add("Before.");
    InputWarnings.collect(
        warnings,
        () -> {
          InputWarnings.add("%,d rows.", 1200);
          sensor.child("s").warn("gate", "rejects 32% of sound values");
          InputWarnings.add("1,200 rows.");
          return true;
        });
    InputWarnings.add("After.");
    assertThat(warnings)
        .containsExactly("1,200 rows.", "sensors.s.gate rejects 32% of sound values.");
  }
}
