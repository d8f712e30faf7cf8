package org.spindrift.model.ocean;

import java.io.Serializable;
import java.util.List;
import java.util.function.Consumer;
import org.spindrift.geometry.GridLayout;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.statistics.Normal;
import org.spindrift.model.Dynamics;
import org.spindrift.model.Model;
import org.spindrift.model.ModelContext;
import org.spindrift.model.ModelSetup;
import org.spindrift.model.SmoothNoiseModel;
import org.spindrift.model.Transition;
import org.spindrift.settings.Key;
import org.spindrift.settings.Kind;
import org.spindrift.settings.Section;

/**
 * Temperature and salinity under advection, wind mixing and sunlight. Time is in days, and any gap
 * is cut into equal steps of at most {@code maxStep}.
 *
 * @param depths of the layers' centres in m, increasing; at least two
 */
public record Ocean(
    Basin basin, double[] depths, Currents currents, ColumnPhysics physics, double maxStep)
    implements Model {
  static final double DAY = 86_400;

  /** Of its four fields, the last two of which are logarithms. */
  public static final List<String> UNITS = List.of("°C", "psu", "", "");

  public static final Kind<ModelContext, ModelSetup> KIND =
      new Kind<>(
          "ocean",
          "a stand-in for a layered coastal model, with time in days; it brings a prior profile",
          List.of(
              SmoothNoiseModel.KEY,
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
              Key.of("eddy-size", "100", "the eddies' diameter in km"),
              Key.of("surface-temperature", "18", "the prior's, in degrees Celsius"),
              Key.of("deep-temperature", "13", "what the prior's temperature approaches at depth"),
              Key.of("thermocline", "50", "depth in m at which 63% of that change is made"),
              Key.of("salinity", "36", "the prior's salinity, at all depths")),
          Ocean::read);

  private static ModelSetup read(Section model, ModelContext context) {
    model.expect(context.grid(model).isPresent(), "geometry", "a section with type = grid");
    GridLayout layout = context.grid(model).orElseThrow();
    Section root = context.root();
    if (root.has("time-unit") && context.timeUnitSeconds() != DAY) {
      throw root.wrong("time-unit", "1 day, which is the ocean model's unit");
    }
    Ocean ocean =
        new Ocean(
            Basin.of(model, layout),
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
    return ModelSetup.of(ocean).withPrior(priorProfile(model, layout));
  }

  private static Normal priorProfile(Section model, GridLayout layout) {
    double deep = model.number("deep-temperature");
    double excess = model.number("surface-temperature") - deep;
    double thermocline = model.positive("thermocline");
    double salinity = model.atLeast("salinity", 0);
    double[] mean = new double[layout.size()];
    for (int i = 0; i < mean.length; i++) {
      double depth = layout.levels().values()[layout.level(i)];
      double temperature = deep + excess * Math.exp(-Math.pow(depth / thermocline, 2));
      mean[i] = layout.field(i) == 0 ? temperature : layout.field(i) == 1 ? salinity : 0;
    }
    return new Normal(mean, Covariance.isotropic(mean.length, 0));
  }

  @Override
  public int dimension() {
    return basin.starts()[basin.cells()];
  }

  @Override
  public Transition transition(double start, double gap) {
    int steps = (int) Math.max(1, Math.ceil(gap / maxStep - 1e-9));
    Dynamics step = new OceanDynamics(this, DAY * gap / steps);
    return new Transition(step, start, gap / steps, 1, steps, Covariance.isotropic(dimension(), 0));
  }

  private record OceanDynamics(Ocean ocean, double seconds) implements Dynamics {
    @Override
    public int dimension() {
      return ocean.dimension();
    }

    @Override
    public boolean hasDerivatives() {
      return false;
    }

    @Override
    public double operations() {
      return 60.0 * dimension();
    }

    @Override
    public Stepper stepper(Layout layout) {
      Basin basin = ocean.basin;
      var advection = new SemiLagrangianAdvection(basin, ocean.currents, seconds);
      WaterColumn column = new WaterColumn(ocean.physics, ocean.depths, seconds);
      Consumer<double[]> move =
          state -> {
            if (ocean.currents.maxSpeed() > 0) {
              advection.step(state);
            }
            for (int cell = 0; cell < basin.cells(); cell++) {
              if (basin.levels(cell) > 0) {
                column.step(state, basin.starts()[cell], basin.levels(cell));
              }
            }
          };
      return (rows, time) -> layout.forEachState(rows, move);
    }
  }

  /**
   * The surface forcing and the physical constants of a water column.
   *
   * @param wind in m/s
   * @param sunlight that enters the sea, in W/m²
   * @param heatLoss through the surface, in W/m²
   * @param extinction of light, per m
   * @param diffusivity without wind, in m²/s
   * @param memory days in which the perturbations of wind and extinction fall by a factor e
   */
  public record ColumnPhysics(
      double wind,
      double sunlight,
      double heatLoss,
      double extinction,
      double diffusivity,
      double memory)
      implements Serializable {}

  /**
   * A steady flow in m/s that is the same at all depths: a uniform drift, and a chequerboard of
   * eddies that are {@code size} m across.
   */
  public record Currents(double east, double north, double eddies, double size)
      implements Serializable {
    double eastward(double x, double y) {
      return east - eddies * Math.sin(Math.PI * x / size) * Math.cos(Math.PI * y / size);
    }

    double northward(double x, double y) {
      return north + eddies * Math.cos(Math.PI * x / size) * Math.sin(Math.PI * y / size);
    }

    double maxSpeed() {
      return Math.hypot(east, north) + eddies;
    }
  }
}
