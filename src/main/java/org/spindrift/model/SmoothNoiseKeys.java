package org.spindrift.model;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.spindrift.geometry.CellSpacing;
import org.spindrift.geometry.GridLayout;
import org.spindrift.math.linalg.ArrayKeys;
import org.spindrift.math.random.SmoothNoise;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/** The section smooth-noise, of a model or of the prior: spatially correlated noise on a grid. */
public final class SmoothNoiseKeys {
  public static final Key KEY =
      Key.optional(
          "smooth-noise", "none", "spatially smooth noise on a grid, added per unit of time");
  public static final List<Key> KEYS =
      List.of(
          Key.required(
              "deviation", "standard deviation at the surface: a number, or one for each field"),
          Key.required(
              "length",
              "distance in km at which the correlation is 0.61; a list of lengths shares the"
                  + " variance"),
          Key.optional("depth", "no fading", "the e-folding depth of the standard deviation"));

  private SmoothNoiseKeys() {}

  /** The grid that a key needs, which must have the state's dimension. */
  public static GridLayout requireGrid(
      Section owner, String key, int dimension, ModelContext context) {
    Optional<GridLayout> grid = context.grid(context.root().child("model"));
    String need = "needs a state that is a grid; set model.geometry { type = grid }, or remove it";
    return grid.filter(each -> each.size() == dimension).orElseThrow(() -> owner.error(key, need));
  }

  public static SmoothNoise read(Section owner, int dimension, ModelContext context) {
    GridLayout layout = requireGrid(owner, KEY.name(), dimension, context);
    Section noise = owner.child(KEY.name()).allow(KEYS);
    ArrayKeys arrays = new ArrayKeys(noise);
    double[] deviations = arrays.vector("deviation", layout.fields().size(), "one for each field");
    noise.expect(Arrays.stream(deviations).noneMatch(each -> each < 0), "deviation", "at least 0");
    double[] depths =
        layout.levels().values().length == 0 ? new double[1] : layout.levels().values();
    double surface = depths[layout.levels().surface()];
    double scale = noise.has("depth") ? noise.positive("depth") : Double.POSITIVE_INFINITY;
    return new SmoothNoise(
        Arrays.stream(arrays.positives("length"))
            .mapToObj(new CellSpacing(layout.mesh())::randomField)
            .toList(),
        deviations,
        Arrays.stream(depths).map(depth -> Math.exp(-Math.abs(depth - surface) / scale)).toArray(),
        layout.slots());
  }
}
