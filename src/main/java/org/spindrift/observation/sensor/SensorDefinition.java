package org.spindrift.observation.sensor;

import com.typesafe.config.ConfigList;
import java.util.List;
import java.util.stream.IntStream;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.ArrayKeys;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.observation.GaussianObservationModel;
import org.spindrift.observation.NonGaussianObservationModel;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.ObservationOperator;
import org.spindrift.observation.ScaledOperator;
import org.spindrift.observation.StackedObservationModel;
import org.spindrift.settings.Section;
import org.spindrift.settings.Unit.Conversion;

/**
 * One sensor as the experiment file defines it. Unlike a {@link Sensor}, it is never shipped.
 *
 * @param conversions from its files' units to the state's: none, one for all values, or one for
 *     each
 * @param isPlaced whether its rows have places
 */
public record SensorDefinition(
    String name,
    Section section,
    ObservationModel observationModel,
    List<Conversion> conversions,
    boolean isPlaced) {
  public SensorDefinition(String name, Section section, ObservationModel observationModel) {
    this(name, section, observationModel, List.of(), false);
  }

  /** This sensor with its errors, its bias and its period in other units. */
  public SensorDefinition converted(List<Conversion> all) {
    LinearMap root = ScaledOperator.byRow(observationModel.noise().root(), factors(all));
    ObservationModel model = observationModel.with(observationModel.matrix(), new Covariance(root));
    double period = model.angles().period(0) * all.get(0).factor();
    return new SensorDefinition(
        name, section, period > 0 ? model.withPeriod(period).orElseThrow() : model, all, isPlaced);
  }

  private double[] factors(List<Conversion> all) {
    return IntStream.range(0, size()).mapToDouble(i -> all.get(i % all.size()).factor()).toArray();
  }

  /** Whether its values are a constant matrix times the state, plus an error. */
  public boolean isAdditive() {
    ObservationModel model =
        observationModel instanceof NonGaussianObservationModel other && !isCount()
            ? other.normal()
            : observationModel;
    return model instanceof GaussianObservationModel normal
        && normal.operator() instanceof ObservationOperator.Direct;
  }

  /** All the sensors as one observation model, in the order given. */
  public static ObservationModel stack(List<SensorDefinition> sensors) {
    return StackedObservationModel.of(
        sensors.stream().map(SensorDefinition::observationModel).toList());
  }

  public int size() {
    return observationModel.size();
  }

  /** One for each value; empty if the sensor has none. */
  public double[] bias() {
    if (!section.has("bias")) {
      return new double[0];
    }
    double[] written = new ArrayKeys(section).vector("bias", size(), SensorTypes.PER_VALUE);
    return conversions.isEmpty() ? written : Vectors.times(written, factors(conversions));
  }

  /** In standard deviations; infinite if the sensor has none. */
  public double gate() {
    return section.has("gate") ? section.positive("gate") : Double.POSITIVE_INFINITY;
  }

  /** NaN if the sensor has none of its own. */
  public double halfWidth() {
    return section.has("half-width") ? section.positive("half-width") : Double.NaN;
  }

  /** The rows of its position as they are written. A number or a list is one row. */
  public double[][] positions() {
    if (!section.has("position")) {
      return new double[0][];
    }
    section.require(
        !isPlaced(), "position", "has no use, since each row has its own place; remove it");
    ArrayKeys arrays = new ArrayKeys(section);
    if (!section.isList("position")) {
      return new double[][] {{section.number("position")}};
    }
    return section.value("position") instanceof ConfigList list
            && !list.isEmpty()
            && list.get(0) instanceof ConfigList
        ? arrays.rows("position", arrays.width("position"), "as the other rows have")
        : new double[][] {arrays.list("position")};
  }

  public boolean isCount() {
    return observationModel.hasCounts();
  }
}
