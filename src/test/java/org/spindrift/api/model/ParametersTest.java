package org.spindrift.api.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ParametersTest {
  private final Parameters parameters =
      Parameters.of(Map.of("typed", 2.5, "spelt", "2.5", "list", List.of(1, 2)));

  @Test
  void aNumberIsTheSameHoweverItIsHeld() {
    assertThat(parameters.number("typed")).isEqualTo(2.5);
    assertThat(parameters.number("spelt")).isEqualTo(2.5);
    assertThat(parameters.numbers("spelt")).containsExactly(2.5);
    assertThat(parameters.numbers("list")).containsExactly(1, 2);
  }

  @Test
  void aNameCountsAsAskedForWhetherItIsSetOrNot() {
    assertThat(parameters.has("typed")).isTrue();
    assertThat(parameters.integer("absent", 7)).isEqualTo(7);
    assertThat(parameters.asked()).containsExactlyInAnyOrder("typed", "absent");
  }

  @Test
  void aRefusalNamesTheParameter() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> parameters.text("absent"))
        .withMessageContaining("parameters.absent is missing");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> parameters.integer("typed"))
        .withMessageContaining("parameters.typed needs a whole number");
  }
}
