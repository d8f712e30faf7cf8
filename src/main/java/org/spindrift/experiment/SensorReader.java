package org.spindrift.experiment;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.spindrift.experiment.data.SeriesReader;
import org.spindrift.model.ModelSetup;
import org.spindrift.model.registry.ApplicationSensors;
import org.spindrift.observation.LaggedOperator;
import org.spindrift.observation.ObservedValues;
import org.spindrift.observation.Sensor;
import org.spindrift.observation.sensor.SensorDefinition;
import org.spindrift.observation.sensor.SensorTypes;
import org.spindrift.settings.CanonicalText;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/** Reads what the sensors see, and with what noise. */
public final class SensorReader {
  public static final List<Key> KEYS =
      Stream.of(SensorTypes.KEYS, ApplicationSensors.KEYS, SeriesReader.KEYS)
          .flatMap(List::stream)
          .toList();

  private SensorReader() {}

  static List<SensorDefinition> read(ReadingContext around, ModelSetup nature) {
    Section root = around.root();
    Section sensors = root.child("sensors");
    if (sensors.names().isEmpty()) {
      throw root.error("sensors", "is missing; add one, as sensors.all { variance = 1 }");
    }
    return sensors.names().stream()
        .map(name -> entry(name, sensors.child(name).allow(KEYS), nature, around))
        .toList();
  }

  static List<Sensor> sensors(List<SensorDefinition> entries) {
    List<Sensor> all = new ArrayList<>();
    int first = 0;
    for (SensorDefinition entry : entries) {

      int size = entry.size();
      all.add(
          new Sensor(
              entry.name(),
              first,
              size,
              entry.bias(),
              entry.gate(),
              LaggedSensors.operator(entry).map(LaggedOperator::baselines).orElse(null)));
      first += size;
    }
    return all;
  }

  /** Refuses a value that a Poisson sensor cannot have seen. */
  static void checkCounts(List<SensorDefinition> entries, Schedule schedule) {
    int first = 0;
    for (SensorDefinition entry : entries) {
      if (entry.isCount()) {
        for (ObservationSeries series : schedule.series()) {
          checkCounts(entry, first, series);
        }
      }
      first += entry.size();
    }
  }

  private static void checkCounts(SensorDefinition entry, int first, ObservationSeries series) {
    for (int cycle = 1; cycle <= series.cycles(); cycle++) {
      ObservedValues batch = series.observed(cycle);
      for (int i = 0; i < batch.values().length; i++) {
        double value = batch.values()[i];
        int column = batch.entries()[i] - first;
        if (column >= 0 && column < entry.size() && (value < 0 || value > Math.floor(value))) {
          throw entry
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

  private static SensorDefinition entry(
      String name, Section section, ModelSetup nature, ReadingContext around) {

    return SensorTypes.read(
        name,
        section,
        new ModelSensorContext(nature, around),
        ApplicationSensors.types(new ModelInputs(around)));
  }
}
