package org.spindrift.experiment.read;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.spindrift.experiment.Instrument;
import org.spindrift.experiment.settings.Arrangements;
import org.spindrift.experiment.settings.Key;
import org.spindrift.experiment.settings.Section;
import org.spindrift.math.Covariance;
import org.spindrift.math.LinearMap;
import org.spindrift.sensor.Sensor;
import org.spindrift.sensor.VolatilitySensor;

/** Reads what the sensors see, and with what noise. */
final class SensorReader {
  private static final String PER_VALUE = "one for each value that the sensor sees";
  static final List<Key> KEYS =
      Key.join(
          SeriesReader.KEYS,
          Key.required("variance", "variance of the observation error"),
          Key.of("bias", "0", "what the sensor adds to each value: a number or a list"),
          Key.optional(
              "gate", "none", "reject values more than this many deviations from their forecast"),
          Key.optional("components", "all", "the components seen, from 0"),
          Key.optional("every", "1", "see every k-th component, from 0"),
          Key.optional("matrix", "identity", "see H x: a list of rows"));

  private SensorReader() {}

  /** One sensor's section and law. */
  record Entry(String name, Section section, Sensor sensor) {}

  static List<Entry> read(Surroundings around, Nature nature) {
    return read(around.root(), nature);
  }

  static List<Entry> read(Section root, Nature nature) {
    Section sensors = root.child("sensors");
    if (sensors.names().isEmpty()) {
      throw root.error("sensors", "is missing; add one, as sensors.all { variance = 1 }");
    }
    return sensors.names().stream()
        .map(name -> entry(name, sensors.child(name).allow(KEYS), nature))
        .toList();
  }

  static Sensor combined(List<Entry> entries) {
    return entries
        .get(0)
        .sensor
        .with(
            LinearMap.stack(entries.stream().map(entry -> entry.sensor.view()).toList()),
            Covariance.independent(entries.stream().map(entry -> entry.sensor.noise()).toList()));
  }

  static List<Instrument> instruments(List<Entry> entries) {
    List<Instrument> all = new ArrayList<>();
    int first = 0;
    for (Entry entry : entries) {
      Section section = entry.section;
      int size = entry.sensor.size();
      all.add(
          new Instrument(
              entry.name,
              first,
              size,
              section.has("bias")
                  ? new Arrangements(section).vector("bias", size, PER_VALUE)
                  : new double[0],
              section.has("gate") ? section.positive("gate") : Double.POSITIVE_INFINITY));
      first += size;
    }
    return all;
  }

  private static Entry entry(String name, Section section, Nature nature) {
    LinearMap view = view(section, nature.observables());
    Covariance noise =
        section.has("variance") || nature.sensorVariance().isEmpty()
            ? new Arrangements(section).variance("variance", view.rows(), PER_VALUE)
            : Covariance.isotropic(view.rows(), nature.sensorVariance().getAsDouble());
    Sensor sensor = nature.sensor().apply(view, noise);
    if (sensor instanceof VolatilitySensor && !noise.isDiagonal()) {
      throw section.wrong("variance", "a number or a list for this model");
    }
    return new Entry(name, section, sensor);
  }

  private static LinearMap view(Section section, int dimension) {
    List<String> given = Stream.of("components", "every", "matrix").filter(section::has).toList();
    if (given.size() > 1) {
      throw section.error(
          given.get(1), "cannot stand beside %s; keep one of them".formatted(given.get(0)));
    }
    if (section.has("matrix")) {
      return LinearMap.of(
          new Arrangements(section).rows("matrix", dimension, ModelReader.PER_COMPONENT));
    }
    if (!section.has("components")) {
      return LinearMap.every(
          section.has("every") ? section.whole("every", 1, 1_000_000_000) : 1, dimension);
    }
    double[] components = new Arrangements(section).list("components");
    if (components.length == 0
        || Arrays.stream(components).anyMatch(i -> i != Math.rint(i) || i < 0 || i >= dimension)) {
      throw section.wrong("components", "a list of whole numbers from 0 to " + (dimension - 1));
    }
    return LinearMap.picking(Arrays.stream(components).mapToInt(i -> (int) i).toArray(), dimension);
  }
}
