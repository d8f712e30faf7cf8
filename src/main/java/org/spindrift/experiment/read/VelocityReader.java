package org.spindrift.experiment.read;

import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.spindrift.experiment.ForcingTable;
import org.spindrift.geometry.CellSpacing;
import org.spindrift.geometry.GaussianBlur;
import org.spindrift.geometry.GridLayout;
import org.spindrift.geometry.Mesh;
import org.spindrift.io.grid.GridVariable;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.statistics.Normal;
import org.spindrift.model.Labels;
import org.spindrift.model.velocity.VelocityDynamics;
import org.spindrift.settings.Key;
import org.spindrift.settings.Kind;
import org.spindrift.settings.Section;

/** Reads the model of a latent velocity field. */
final class VelocityReader {
  private static final List<String> FIELDS = List.of("u", "v");

  static final Kind<ReadingContext, ModelSetup> KIND =
      new Kind<>(
          "velocity",
          "a velocity field in m/s: a smoothed autoregression, mixed with the waves' group"
              + " velocity",
          List.of(
              Key.required("geometry", "a grid of one level, with fields = [u, v]"),
              ModelKeys.UNIT_STEP,
              Key.of("retention", "1", "the share of the velocity that a step keeps"),
              Key.required("smoothing", "deviation in km of the kernel that smooths each step"),
              Key.optional("period", "none", "variable in the geometry's files: wave period in s"),
              Key.optional("direction", "none", "likewise: degrees clockwise from north"),
              Key.of("direction-is", "from", "from where the waves come, or towards where they go"),
              Key.optional(
                  "group-share", "1/3", "share of the members that take the group velocity")),
          VelocityReader::read);

  private VelocityReader() {}

  private static ModelSetup read(Section model, ReadingContext around) {
    GridLayout layout =
        Grids.layout(model, around.file())
            .filter(grid -> grid.fields().equals(FIELDS) && grid.levels().count() == 1)
            .orElseThrow(
                () -> model.wrong("geometry", "a grid of one level, with fields = [u, v]"));
    Mesh mesh = layout.mesh();
    CellSpacing spacing = new CellSpacing(mesh);
    double km = model.atLeast("smoothing", 0);
    double usual = model.has("period") || model.has("direction") ? 1.0 / 3 : 0;
    double share = model.has("group-share") ? model.within("group-share", 0, 1) : usual;
    ForcingTable guides =
        share > 0
            ? guides(model, layout, around)
            : new ForcingTable(new double[0], new double[0][]);
    VelocityDynamics drift =
        new VelocityDynamics(
            GaussianBlur.of(
                mesh.rows(),
                mesh.columns(),
                FIELDS.size(),
                layout.slots(),
                km / spacing.height(),
                km / spacing.width()),
            model.within("retention", 0, 1),
            share,
            guides.times(),
            guides.rows());

    Covariance none = Covariance.isotropic(layout.size(), 0);
    return ModelSetup.plain(ModelKeys.withStepNoise(model, drift, 0))
        .withPrior(new Normal(new double[layout.size()], none))
        .withLabels(
            new Labels(
                IntStream.range(0, layout.size())
                    .mapToObj(i -> FIELDS.get(i % 2) + "[" + i / 2 + "]")
                    .map(name -> new Labels.Variable(name, 1, false, "m/s"))
                    .toList()));
  }

  /** The group velocity at each time of the files. */
  private static ForcingTable guides(Section model, GridLayout layout, ReadingContext around) {
    GridFiles files = GridFiles.of(model.child("geometry"), around.file());
    GridVariable period = files.field(model, "period", model.text("period"));
    GridVariable direction = files.companion(model, "direction", period);
    if (!period.times().error().isEmpty()) {
      throw model.error("period", "cannot be read: " + period.times().error());
    }
    if (!period.mesh().matches(layout.mesh()) || direction.frames() != period.frames()) {
      throw model.error(
          "period", "must have the state's grid and the times of direction; name other variables");
    }
    double sign = model.oneOf("direction-is", List.of("from", "towards")).equals("from") ? -1 : 1;
    int[] cells = IntStream.range(0, layout.size() / 2).map(k -> layout.cell(2 * k)).toArray();
    double[] periods = period.at(cells);
    double[] directions = direction.at(cells);
    double[] times = around.inputs().times(model.child("geometry"), period.times());
    SortedMap<Double, double[]> guides = new TreeMap<>();
    for (int frame = 0; frame < times.length; frame++) {
      double[] guide = new double[layout.size()];
      for (int k = 0; k < cells.length; k++) {
        double seconds = periods[frame * cells.length + k];
        double speed = seconds > 0 ? sign * VelocityDynamics.groupSpeed(seconds) : Double.NaN;
        double angle = Math.toRadians(directions[frame * cells.length + k]);
        guide[2 * k] = speed * Math.sin(angle);
        guide[2 * k + 1] = speed * Math.cos(angle);
      }
      guides.put(times[frame], guide);
    }
    ForcingTable table =
        new ForcingTable(
            guides.keySet().stream().mapToDouble(Double::doubleValue).toArray(),
            guides.values().toArray(double[][]::new));
    around.inputs().noteForcing(table);
    return table;
  }
}
