package org.spindrift.experiment.read;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.spindrift.experiment.data.ModelClock;
import org.spindrift.geometry.CellSpacing;
import org.spindrift.geometry.GridLayout;
import org.spindrift.geometry.Levels;
import org.spindrift.geometry.Mesh;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.statistics.Normal;
import org.spindrift.model.ocean.Basin;
import org.spindrift.model.ocean.ColumnPhysics;
import org.spindrift.model.ocean.Currents;
import org.spindrift.model.ocean.Ocean;
import org.spindrift.settings.Key;
import org.spindrift.settings.Kind;
import org.spindrift.settings.Section;

/** Reads the stand-in for a coastal ocean model. */
final class OceanReader {
  private static final List<String> FIELDS =
      List.of("temperature", "salinity", "wind", "extinction");

  static final Kind<ReadingContext, ModelSetup> KIND =
      new Kind<>(
          "ocean",
          "a stand-in for a layered coastal model, with time in days; it brings a prior profile",
          List.of(
              Key.required("geometry", "a grid with levels in m, and the four fields"),
              Key.of("dt", "0.25", "the longest step, in days"),
              Key.of("wind", "6", "wind speed in m/s"),
              Key.of("sunlight", "250", "daily mean of the light that enters the sea, in W/m2"),
              Key.of("heat-loss", "150", "heat lost through the surface, in W/m2"),
              Key.of("extinction", "0.15", "extinction coefficient of light, per m"),
              Key.of("diffusivity", "0.00001", "vertical diffusivity without wind, in m2/s"),
              Key.of("memory", "5", "days that perturbations of wind and extinction last"),
              Key.of("current-east", "0", "uniform current in m/s"),
              Key.of("current-north", "0", "uniform current in m/s"),
              Key.of("eddy-speed", "0", "greatest speed of steady eddies, in m/s"),
              Key.of("eddy-size", "100", "their diameter in km"),
              Key.of("surface-temperature", "18", "of the prior's profile, in degrees Celsius"),
              Key.of("deep-temperature", "13", "to which that profile falls"),
              Key.of("thermocline", "50", "the depth in m by which it has fallen 63% of the way"),
              Key.of("salinity", "36", "of the prior, at all depths")),
          OceanReader::read);

  private OceanReader() {}

  private static ModelSetup read(Section model, ReadingContext around) {
    GridLayout layout =
        Grids.layout(model, around.file())
            .orElseThrow(() -> model.wrong("geometry", "a section with type = grid"));
    Section root = around.root();
    if (root.has("time-unit") && ModelClock.unitMicros(root) != 86_400e6) {
      throw root.wrong("time-unit", "1 day, which is the ocean model's unit");
    }
    Ocean ocean =
        new Ocean(
            basin(model, layout),
            layout.levels().values(),
            new Currents(
                model.within("current-east", -10, 10),
                model.within("current-north", -10, 10),
                model.within("eddy-speed", 0, 10),
                1000 * model.positive("eddy-size")),
            new ColumnPhysics(
                model.atLeast("wind", 0),
                model.atLeast("sunlight", 0),
                model.number("heat-loss"),
                model.positive("extinction"),
                model.atLeast("diffusivity", 0),
                model.positive("memory")),
            model.positive("dt"));
    return ModelSetup.plain(ocean).withPrior(profile(model, layout));
  }

  private static Basin basin(Section model, GridLayout layout) {
    Mesh mesh = layout.mesh();
    Levels levels = layout.levels();
    if (!layout.fields().equals(FIELDS)) {
      throw model
          .child("geometry")
          .error("fields", "must be %s for the ocean model".formatted(FIELDS));
    }
    if (levels.count() < 2 || !levels.isInMetres() || !levels.isRising()) {
      throw model.error(
          "geometry", "needs two or more rising depths in m; set levels, as [1, 5, 20]");
    }
    if (!mesh.isRegular() || mesh.rows() < 2 || mesh.columns() < 2) {
      throw model.error(
          "geometry",
          "needs 1-D latitudes and longitudes, two or more of each; choose another file or box");
    }
    int[] starts = new int[mesh.cells() + 1];
    for (int i = 0; i < layout.size(); i++) {
      starts[layout.cell(i) + 1]++;
      if (layout.level(i) > 0 && layout.field(i) > 1) {
        throw model
            .child("geometry")
            .error("surface-fields", "must be [wind, extinction] for the ocean model");
      }
      boolean hasHole =
          layout.level(i) > 0 && (i == 0 || layout.slots()[i - 1] != layout.slots()[i] - 1);
      if (hasHole
          || (layout.field(i) < 2
              && layout.component(layout.cell(i), 1 - layout.field(i), layout.level(i)) < 0)) {
        throw model.error(
            "geometry",
            "must have temperature and salinity from the surface to the bottom; check mask and"
                + " surface-fields");
      }
    }
    Arrays.parallelPrefix(starts, Integer::sum);
    CellSpacing spacing = new CellSpacing(mesh);
    return new Basin(
        mesh.columns(),
        1000 * spacing.height(),
        // At least a metre, since a row at a pole has no width.
        IntStream.range(0, mesh.rows())
            .mapToDouble(row -> Math.max(1, 1000 * spacing.width(row)))
            .toArray(),
        starts);
  }

  private static Normal profile(Section model, GridLayout layout) {
    double deep = model.number("deep-temperature");
    double excess = model.number("surface-temperature") - deep;
    double thermocline = model.positive("thermocline");
    double salinity = model.atLeast("salinity", 0);
    double[] temperatures =
        Arrays.stream(layout.levels().values())
            .map(z -> deep + excess * Math.exp(-Math.pow(z / thermocline, 2)))
            .toArray();
    double[] mean = new double[layout.size()];
    Arrays.setAll(
        mean,
        i ->
            layout.field(i) == 0
                ? temperatures[layout.level(i)]
                : layout.field(i) == 1 ? salinity : 0);
    return new Normal(mean, Covariance.isotropic(mean.length, 0));
  }
}
