package org.spindrift.math.kernel;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.simple.SimpleMatrix;
import org.spindrift.math.Dense;

class GramTest {
  @Property(seed = "1", tries = 100)
  void anyShapeGivesTheProductOfEjml(
      @ForAll @IntRange(min = 1, max = 9) int count, @ForAll @IntRange(max = 6) int more) {
    SimpleMatrix rows = Dense.matrix(count + more, 7, new Random(count));
    Dense.assertClose(
        Gram.of(rows.toArray2(), count), rows.rows(0, count).mult(rows.transpose()), 1e-13);
  }
}
