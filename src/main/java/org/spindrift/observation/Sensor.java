package org.spindrift.observation;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One named sensor among all the values of a cycle.
 *
 * @param first the index of its first value
 * @param bias what it adds to each of its values; empty for none
 * @param gate a value more than this many standard deviations from its forecast is rejected; may be
 *     infinite
 * @param baselines the forecasts to score beside the method's, if the sensor has any
 * @param isPlaced whether its rows have places. Its entries then hold only its errors, since each
 *     value brings its own operator
 * @param halfWidth of its own localisation; NaN for the method's
 * @param positions as the key position has them; empty for the centre of what each entry reads
 */
public record Sensor(
    String name,
    int first,
    int size,
    double[] bias,
    double gate,
    @Nullable BaselineForecasts baselines,
    boolean isPlaced,
    double halfWidth,
    double[][] positions)
    implements Serializable {
  public int end() {
    return first + size;
  }

  public boolean has(int entry) {
    return entry >= first && entry < end();
  }

  /** Which of all the sensors, in their order, has an entry. */
  public static int indexOf(List<Sensor> sensors, int entry) {
    int index = 0;
    while (!sensors.get(index).has(entry)) {
      index++;
    }
    return index;
  }
}
