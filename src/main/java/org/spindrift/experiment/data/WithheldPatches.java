package org.spindrift.experiment.data;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.spindrift.geometry.CellSpacing;
import org.spindrift.io.grid.GridVariable;
import org.spindrift.math.random.Draws;
import org.spindrift.math.random.RandomField;
import org.spindrift.observation.CloudCover;
import org.spindrift.observation.TimeRange;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/** The section withhold-patches of a sensor: cloud-shaped parts of each frame, kept for scoring. */
public final class WithheldPatches {
  public static final List<Key> KEYS =
      Key.join(
          Key.join(CloudCover.PATCH_KEYS, TimeRange.KEYS.toArray(Key[]::new)),
          Key.optional(
              "seed", "the top level's", "decides the patches, together with each frame's time"));

  private WithheldPatches() {}

  /** The values under withheld patches, given frame after frame at {@code places}. */
  public static BitSet read(
      Section root,
      Section sensor,
      GridVariable field,
      int[] places,
      long[] times,
      double[] values) {
    Section patches = sensor.child("withhold-patches").allow(KEYS);
    RandomField pattern = new CellSpacing(field.mesh()).randomField(patches.positive("length"));
    TimeRange period = TimeRange.read(patches, field.times().isDated());
    double share = patches.within("share", 0, 1);
    long seed = (patches.has("seed") ? patches : root).wholeLong("seed");
    int[] cells =
        Arrays.stream(places).map(place -> place < 0 ? -1 : place % field.mesh().cells()).toArray();
    BitSet withheld = new BitSet();
    for (int frame = 0; frame < times.length; frame++) {
      if (period.contains(times[frame])) {
        int first = frame * places.length;
        Draws draws = Draws.of(Draws.of(times[frame], 0, 0).key() ^ seed, 0, 0);
        pattern.patches(cells, share, draws.stream(Draws.Purpose.OBSERVATION, 0)).stream()
            .filter(i -> !Double.isNaN(values[first + i]))
            .forEach(i -> withheld.set(first + i));
      }
    }
    return withheld;
  }
}
