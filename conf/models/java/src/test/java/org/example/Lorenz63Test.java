package org.example;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.spindrift.api.model.ModelKit;
import org.spindrift.api.model.Parameters;

class Lorenz63Test {
  @Test
  void itIsDeterministicAndItsDerivativesAreRight() {
    Parameters parameters = Parameters.of(Map.of("rho", 28));
    ModelKit.verify(() -> new Lorenz63(parameters), new double[] {1.5, -1.5, 25}, 0);
  }
}
