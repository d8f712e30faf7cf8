package org.spindrift.experiment;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.spindrift.experiment.data.ObservationSeries;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.model.ModelContext;
import org.spindrift.observation.GaussianObservationModel;
import org.spindrift.observation.LaggedOperator;
import org.spindrift.observation.NonGaussianObservationModel;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.ObservedValues;
import org.spindrift.observation.sensor.SensorDefinition;
import org.spindrift.settings.TextValues;

/**
 * Gives each {@link LaggedOperator} its sensor's earlier values. They are taken from the finished
 * series, so that a value that is filtered out or withheld never helps to predict another.
 */
final class LaggedSensors {
  private LaggedSensors() {}

  static Optional<LaggedOperator> operator(SensorDefinition sensor) {
    ObservationModel model = sensor.observationModel();
    return (model instanceof NonGaussianObservationModel other ? other.normal() : model)
                instanceof GaussianObservationModel gaussian
            && gaussian.operator() instanceof LaggedOperator lagged
        ? Optional.of(lagged)
        : Optional.empty();
  }

  /**
   * Replaces each lagged sensor in the list by one that has its history. Returns the series without
   * the values that have no earlier value to be predicted from, such as the first.
   */
  static ObservationSeries giveHistories(
      List<SensorDefinition> sensors, ObservationSeries series, ModelContext context) {
    ObservationSeries predictable = series;
    int next = 0;
    for (int i = 0; i < sensors.size(); i++) {
      SensorDefinition sensor = sensors.get(i);
      int first = next;
      int end = first + sensor.size();
      next = end;
      if (operator(sensor).isEmpty()) {
        continue;
      }
      sensor
          .section()
          .require(
              !series.isGathered(),
              "file",
              "has values that are predicted from earlier ones, which needs a cycle for each time;"
                  + " remove analysis");
      LaggedOperator.CheckpointHistory history = history(series, first, sensor.size());
      if (history.times().length > 0) {
        context.addToFingerprint(history.times(), history.values());
      }
      LaggedOperator lagged = operator(sensor).get().withHistory(sensor.section(), history);
      sensors.set(i, withOperator(sensor, lagged));
      predictable =
          predictable.filter(
              (time, entry) ->
                  entry < first || entry >= end || lagged.canPredict(time, entry - first));
    }
    return predictable;
  }

  private static SensorDefinition withOperator(SensorDefinition sensor, LaggedOperator operator) {
    sensor
        .section()
        .forbid(
            List.of("period"),
            "has no use where values are predicted from earlier ones; remove it");
    ObservationModel old = sensor.observationModel();
    var gaussian = new GaussianObservationModel(old.matrix(), operator, old.noise());
    return new SensorDefinition(
        sensor.name(),
        sensor.section(),
        old instanceof NonGaussianObservationModel other
            ? new NonGaussianObservationModel(gaussian, other.distribution())
            : gaussian);
  }

  private static LaggedOperator.CheckpointHistory history(
      ObservationSeries series, int first, int size) {
    SortedMap<Integer, double[]> rows = new TreeMap<>();
    for (int cycle = 1; cycle <= series.cycles(); cycle++) {
      ObservedValues observed = series.observed(cycle);
      for (int k = 0; k < observed.entries().length; k++) {
        int index = observed.entries()[k] - first;
        if (index >= 0 && index < size) {
          double[] row = rows.computeIfAbsent(cycle, unused -> Vectors.filled(size, Double.NaN));
          row[index] = observed.withheld().get(k) ? Double.NaN : observed.values()[k];
        }
      }
    }
    double[] times = rows.keySet().stream().mapToDouble(series::time).toArray();
    long[] fileTimes =
        series.isDated()
            ? rows.keySet().stream().mapToLong(cycle -> series.timestamps()[cycle - 1]).toArray()
            : Arrays.stream(times).mapToLong(TextValues::orderOf).toArray();
    return new LaggedOperator.CheckpointHistory(
        times, series.isDated(), fileTimes, rows.values().toArray(double[][]::new));
  }
}
