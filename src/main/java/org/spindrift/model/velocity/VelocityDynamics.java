package org.spindrift.model.velocity;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.spindrift.geometry.CellSpacing;
import org.spindrift.geometry.GaussianBlur;
import org.spindrift.geometry.GridLayout;
import org.spindrift.geometry.Mesh;
import org.spindrift.math.TimeTable;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.random.RandomStream;
import org.spindrift.math.statistics.Normal;
import org.spindrift.model.JumpDynamics;
import org.spindrift.model.Labels;
import org.spindrift.model.ModelContext;
import org.spindrift.model.ModelKeys;
import org.spindrift.model.ModelSetup;
import org.spindrift.model.SmoothNoiseModel;
import org.spindrift.settings.Key;
import org.spindrift.settings.Kind;
import org.spindrift.settings.Section;

/**
 * A random velocity field (Monbet 2009). At each step a member either takes the waves' group
 * velocity, wherever that is known, or keeps a share of its own smoothed field.
 *
 * @param retention the share that a step keeps
 * @param groupShare the probability of taking the group velocity
 * @param times of the group velocities, increasing
 * @param groupVelocities a state for each time, with NaN where nothing is given
 */
public record VelocityDynamics(
    GaussianBlur smoother,
    double retention,
    double groupShare,
    double[] times,
    double[][] groupVelocities)
    implements JumpDynamics {
  private static final double GRAVITY = 9.81;
  private static final List<String> FIELDS = List.of("u", "v");

  public static final Kind<ModelContext, ModelSetup> KIND =
      new Kind<>(
          "velocity",
          "velocities in m/s: a smoothed autoregression, mixed with the waves' group velocity",
          List.of(
              SmoothNoiseModel.KEY,
              Key.required("geometry", "a grid of one level, with fields = [u, v]"),
              ModelKeys.UNIT_STEP,
              Key.of("retention", "1", "the share of the velocity that a step keeps"),
              Key.required("smoothing", "standard deviation in km of each step's smoothing"),
              Key.optional("period", "none", "variable in the geometry's files: wave period in s"),
              Key.optional("direction", "none", "the same: wave direction, degrees east of north"),
              Key.of("direction-is", "from", "from (where the waves come from), or towards"),
              Key.optional("group-share", "1/3", "share of members that take the group velocity")),
          VelocityDynamics::read);

  private static ModelSetup read(Section model, ModelContext context) {
    var grid =
        context.grid(model).filter(g -> g.fields().equals(FIELDS) && g.levels().count() == 1);
    model.expect(grid.isPresent(), "geometry", "a grid of one level, with fields = [u, v]");
    GridLayout layout = grid.orElseThrow();
    Mesh mesh = layout.mesh();
    CellSpacing spacing = new CellSpacing(mesh);
    double km = model.atLeast("smoothing", 0);
    double defaultShare = model.has("period") || model.has("direction") ? 1.0 / 3 : 0;
    double share = model.has("group-share") ? model.within("group-share", 0, 1) : defaultShare;
    TimeTable table =
        share > 0
            ? groupVelocities(model, layout, context)
            : TimeTable.sorted(new double[0], new double[0][]);
    double inRows = km / spacing.height();
    double inColumns = km / spacing.width();
    var blur = GaussianBlur.of(mesh.rows(), mesh.columns(), 2, layout.slots(), inRows, inColumns);
    double retention = model.within("retention", 0, 1);
    var dynamics = new VelocityDynamics(blur, retention, share, table.times(), table.rows());

    Covariance none = Covariance.isotropic(layout.size(), 0);
    var names =
        IntStream.range(0, layout.size()).mapToObj(i -> FIELDS.get(i % 2) + "[" + i / 2 + "]");
    return ModelKeys.withStepNoise(model, dynamics, 0)
        .withPrior(new Normal(new double[layout.size()], none))
        .withLabels(Labels.of(names.toArray(String[]::new)).withUnits(variable -> "m/s"));
  }

  /** The waves' group velocity at each time of the files, as a state. */
  private static TimeTable groupVelocities(Section model, GridLayout layout, ModelContext context) {
    int[] cells = IntStream.range(0, layout.size() / 2).map(k -> layout.cell(2 * k)).toArray();
    List<TimeTable> waves = context.gridVariables(model, "period", "direction", cells);
    double sign = model.oneOf("direction-is", List.of("from", "towards")).equals("from") ? -1 : 1;
    double[] times = waves.get(0).times();
    double[][] velocities = new double[times.length][layout.size()];
    for (int frame = 0; frame < times.length; frame++) {
      for (int k = 0; k < cells.length; k++) {
        double period = waves.get(0).rows()[frame][k];
        double speed = period > 0 ? sign * groupSpeed(period) : Double.NaN;
        double angle = Math.toRadians(waves.get(1).rows()[frame][k]);
        velocities[frame][2 * k] = speed * Math.sin(angle);
        velocities[frame][2 * k + 1] = speed * Math.cos(angle);
      }
    }
    context.addToFingerprint(times, velocities);
    return TimeTable.sorted(times, velocities);
  }

  /** The group speed of waves in deep water, in m/s, from their period in seconds. */
  public static double groupSpeed(double period) {
    return GRAVITY * period / (4 * Math.PI);
  }

  @Override
  public int dimension() {
    return smoother.alongRows().rows();
  }

  @Override
  public double operations() {
    return 2.0
        * (smoother.alongRows().start(dimension()) + smoother.alongColumns().start(dimension()));
  }

  @Override
  public void addNoise(Layout layout, double[][] rows, double time, RandomStream random) {
    if (layout == Layout.STATE) {
      double[][] one = Rows.filled(rows[0], 1);
      addNoise(Layout.MEMBERS, one, time, random);
      Arrays.setAll(rows[0], i -> one[i][0]);
      return;
    }
    double[] group = groupVelocity(time);
    int[] chosen =
        IntStream.range(0, rows[0].length).filter(j -> random.nextDouble() < groupShare).toArray();
    double[][] smooth = smoother.apply(Rows.copy(Arrays.copyOf(rows, dimension())));
    for (int i = 0; i < smooth.length; i++) {
      for (int j = 0; j < smooth[i].length; j++) {
        rows[i][j] = retention * smooth[i][j];
      }
      if (i < group.length && !Double.isNaN(group[i])) {
        for (int j : chosen) {
          rows[i][j] = group[i];
        }
      }
    }
  }

  /** The latest one at the start of a step: a forecast may not know a later one. */
  private double[] groupVelocity(double time) {
    // A sum of steps may fall just short of the time that it stands for.
    int found = Arrays.binarySearch(times, time + 1e-12 * Math.max(1, Math.abs(time)));
    int latest = found >= 0 ? found : -found - 2;
    return latest < 0 ? new double[0] : groupVelocities[latest];
  }
}
