package org.spindrift.experiment;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.spindrift.experiment.data.ObservationSeries;
import org.spindrift.experiment.data.Schedule;
import org.spindrift.experiment.data.SeriesReader;
import org.spindrift.model.ModelSetup;
import org.spindrift.model.velocity.AdvectedSensor;
import org.spindrift.observation.BaselineForecasts;
import org.spindrift.observation.LaggedOperator;
import org.spindrift.observation.ObservedValues;
import org.spindrift.observation.Sensor;
import org.spindrift.observation.SensorContext;
import org.spindrift.observation.sensor.SensorDefinition;
import org.spindrift.observation.sensor.SensorType;
import org.spindrift.observation.sensor.SensorTypes;
import org.spindrift.settings.CanonicalText;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/** Reads the sensors section. {@link SensorTypes} reads each sensor in it. */
final class SensorReader {
  static final List<Key> KEYS =
      Stream.of(SensorTypes.KEYS, AdvectedSensor.KEYS, SeriesReader.KEYS)
          .flatMap(List::stream)
          .toList();

  private SensorReader() {}

  static List<SensorDefinition> read(ReadingContext context, ModelSetup setup) {
    Section root = context.root();
    Section sensors = root.child("sensors");
    if (sensors.names().isEmpty()) {
      throw root.error("sensors", "is missing; add one, as sensors.all { variance = 1 }");
    }
    SensorContext sensorContext = new ModelSensorContext(setup, context);
    List<SensorType> applicationTypes = List.of(AdvectedSensor.type(context));
    return sensors.names().stream()
        .map(
            name ->
                SensorTypes.read(
                    name, sensors.child(name).allow(KEYS), sensorContext, applicationTypes))
        .toList();
  }

  /**
   * Gives each sensor its place among a cycle's values, and checks the values that it has there.
   */
  static List<Sensor> place(List<SensorDefinition> definitions, Schedule schedule) {
    List<Sensor> sensors = new ArrayList<>();
    int first = 0;
    for (SensorDefinition sensor : definitions) {
      if (sensor.isCount()) {
        for (ObservationSeries series : schedule.series()) {
          checkCounts(sensor, first, series);
        }
      }
      BaselineForecasts baselines =
          LaggedSensors.operator(sensor).map(LaggedOperator::baselines).orElse(null);
      sensors.add(
          new Sensor(sensor.name(), first, sensor.size(), sensor.bias(), sensor.gate(), baselines));
      first += sensor.size();
    }
    return sensors;
  }

  private static void checkCounts(SensorDefinition sensor, int first, ObservationSeries series) {
    for (int cycle = 1; cycle <= series.cycles(); cycle++) {
      ObservedValues batch = series.observed(cycle);
      for (int i = 0; i < batch.values().length; i++) {
        double value = batch.values()[i];
        int column = batch.entries()[i] - first;
        if (column >= 0 && column < sensor.size() && (value < 0 || value > Math.floor(value))) {
          throw sensor
              .section()
              .error(
                  "distribution",
                  "is poisson, and the value %s at time %s is no count; mend it, or list it in missing"
                      .formatted(
                          CanonicalText.plain(value), CanonicalText.plain(series.time(cycle))));
        }
      }
    }
  }
}
