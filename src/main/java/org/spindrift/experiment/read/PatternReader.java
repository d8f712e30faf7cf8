package org.spindrift.experiment.read;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.spindrift.geometry.CellSpacing;
import org.spindrift.geometry.GridLayout;
import org.spindrift.geometry.Mesh;
import org.spindrift.io.grid.GridVariable;
import org.spindrift.math.linalg.ArrayKeys;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.random.Draws;
import org.spindrift.math.random.RandomField;
import org.spindrift.math.random.SmoothNoise;
import org.spindrift.model.SmoothNoiseModel;
import org.spindrift.observation.CloudCover;
import org.spindrift.observation.TimeRange;
import org.spindrift.settings.Key;
import org.spindrift.settings.Kind;
import org.spindrift.settings.Section;

/** Reads what is random and smooth on a grid: noise, priors, clouds and withheld patches. */
public final class PatternReader {
  static final Key NOISE =
      Key.optional(
          "smooth-noise", "none", "smooth noise on a grid, as it grows in one unit of time");
  public static final List<Key> NOISE_KEYS =
      List.of(
          Key.required("deviation", "at the surface: a number, or one for each field"),
          Key.required("length", "km at which the correlation is 0.61; a list shares the variance"),
          Key.optional("depth", "no fading", "the depth at which the deviation has fallen by e"));
  private static final List<Key> COVER =
      List.of(
          Key.required("share", "the share of the cells that is covered at each time"),
          Key.required("length", "correlation length in km of the field that shapes the patches"));
  public static final List<Key> CLOUD_KEYS =
      Key.join(COVER, Key.optional("sensors", "all", "the sensors that clouds blind"));
  public static final List<Key> PATCH_KEYS =
      Key.join(
          Key.join(COVER, TimeRange.KEYS.toArray(Key[]::new)),
          Key.optional(
              "seed", "the top level's", "decides the patches, together with each frame's time"));

  private PatternReader() {}

  /** The same type, which also takes smooth-noise. */
  static Kind<ReadingContext, ModelSetup> stirred(Kind<ReadingContext, ModelSetup> kind) {
    return new Kind<>(
        kind.name(),
        kind.meaning(),
        Key.join(kind.keys(), NOISE),
        (model, around) -> {
          ModelSetup nature = kind.reader().apply(model, around);
          return model.has(NOISE.name())
              ? nature.withModel(
                  new SmoothNoiseModel(nature.model(), noise(model, NOISE.name(), nature, around)))
              : nature;
        });
  }

  private static GridLayout layout(
      Section owner, String key, int dimension, ReadingContext around) {
    return Grids.layout(around.root().child("model"), around.file())
        .filter(layout -> layout.size() == dimension)
        .orElseThrow(
            () ->
                owner.error(
                    key,
                    "needs a state that is a grid; set model.geometry { type = grid }, or remove"
                        + " it"));
  }

  static SmoothNoise noise(Section owner, String key, ModelSetup nature, ReadingContext around) {
    GridLayout layout = layout(owner, key, nature.model().dimension(), around);
    Section noise = owner.child(key).allow(NOISE_KEYS);
    ArrayKeys arrays = new ArrayKeys(noise);
    double[] deviations = arrays.vector("deviation", layout.fields().size(), "one for each field");
    if (Arrays.stream(deviations).anyMatch(each -> each < 0)) {
      throw noise.wrong("deviation", "at least 0");
    }
    double[] depths =
        layout.levels().values().length == 0 ? new double[1] : layout.levels().values();
    double surface = depths[layout.levels().surface()];
    double scale = noise.has("depth") ? noise.positive("depth") : Double.POSITIVE_INFINITY;
    return new SmoothNoise(
        Arrays.stream(arrays.positives("length"))
            .mapToObj(km -> pattern(layout.mesh(), km))
            .toList(),
        deviations,
        Arrays.stream(depths).map(depth -> Math.exp(-Math.abs(depth - surface) / scale)).toArray(),
        layout.slots());
  }

  static CloudCover clouds(
      Section twin, List<SensorReader.Entry> sensors, int dimension, ReadingContext around) {
    GridLayout layout = layout(twin, "clouds", dimension, around);
    Section clouds = twin.child("clouds").allow(CLOUD_KEYS);
    List<String> blinded =
        clouds.someOf("sensors", sensors.stream().map(SensorReader.Entry::name).toList());
    IntStream.Builder cells = IntStream.builder();
    for (SensorReader.Entry entry : sensors) {
      LinearMap view = entry.observationModel().matrix();
      for (int i = 0; i < entry.observationModel().size(); i++) {
        boolean isBlinded = blinded.contains(entry.name());
        if (isBlinded && view.start(i + 1) != view.start(i) + 1) {
          throw twin.error(
              "clouds",
              "cannot cover %s, which does not see single cells; list the others in clouds.sensors"
                  .formatted(entry.name()));
        }
        cells.add(isBlinded ? layout.cell(view.column(view.start(i))) : -1);
      }
    }
    return new CloudCover(
        pattern(layout.mesh(), clouds.positive("length")),
        cells.build().toArray(),
        clouds.within("share", 0, 1));
  }

  /** The values under withheld patches, given frame after frame at {@code places}. */
  public static BitSet withheld(
      Section root,
      Section sensor,
      GridVariable field,
      int[] places,
      long[] times,
      double[] values) {
    Section patches = sensor.child("withhold-patches").allow(PATCH_KEYS);
    RandomField pattern = pattern(field.mesh(), patches.positive("length"));
    TimeRange period = TimeRange.read(patches, field.times().isDated());
    double share = patches.within("share", 0, 1);
    long seed = (patches.has("seed") ? patches : root).anyWhole("seed");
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

  private static RandomField pattern(Mesh mesh, double km) {
    CellSpacing spacing = new CellSpacing(mesh);
    return new RandomField(
        mesh.rows(), mesh.columns(), km / spacing.height(), km / spacing.width());
  }
}
