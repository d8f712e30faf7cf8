package org.spindrift.observation;

import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.spindrift.geometry.CellSpacing;
import org.spindrift.geometry.GridLayout;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.random.Draws;
import org.spindrift.math.random.RandomField;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/**
 * Patches that hide some of a twin's values, drawn anew in each cycle.
 *
 * @param cells the cell of each value, or -1 if clouds do not hide it
 */
public record CloudCover(RandomField pattern, int[] cells, double share) implements Serializable {
  /** The keys that shape the patches. */
  public static final List<Key> PATCH_KEYS =
      List.of(
          Key.required("share", "the share of the cells that is covered at each time"),
          Key.required("length", "correlation length in km of the field that shapes the patches"));

  public static final List<Key> KEYS =
      Key.join(
          PATCH_KEYS, Key.optional("sensors", "all", "the sensors whose values the clouds hide"));

  /** Reads twin.clouds, for the sensors by name in the order of their values. */
  public static CloudCover read(
      Section twin, Map<String, ObservationModel> sensors, GridLayout layout) {
    Section clouds = twin.child("clouds").allow(KEYS);
    List<String> covered = clouds.someOf("sensors", List.copyOf(sensors.keySet()));
    IntStream.Builder cells = IntStream.builder();
    sensors.forEach(
        (name, sensor) -> {
          LinearMap matrix = sensor.matrix();
          boolean isCovered = covered.contains(name);
          for (int i = 0; i < sensor.size(); i++) {
            if (isCovered && matrix.start(i + 1) != matrix.start(i) + 1) {
              String remedy = "list the others in clouds.sensors";
              throw twin.error(
                  "clouds", "cannot cover %s, which does not see single cells; %s", name, remedy);
            }
            cells.add(isCovered ? layout.cell(matrix.column(matrix.start(i))) : -1);
          }
        });
    RandomField pattern = new CellSpacing(layout.mesh()).randomField(clouds.positive("length"));
    return new CloudCover(pattern, cells.build().toArray(), clouds.within("share", 0, 1));
  }

  public BitSet hidden(Draws draws) {
    // Block 0 draws the values' errors.
    return pattern.patches(cells, share, draws.stream(Draws.Purpose.OBSERVATION, 1));
  }
}
