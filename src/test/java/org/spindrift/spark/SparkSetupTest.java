package org.spindrift.spark;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SparkSetupTest {
  @Test
  void namingTheDefaultMasterChoosesItToo() {
    assertThat(SparkSetup.of(null)).isEqualTo(new SparkSetup("local[*]", false, null));
    assertThat(SparkSetup.of("local[*]").isChosen()).isTrue();
  }
}
