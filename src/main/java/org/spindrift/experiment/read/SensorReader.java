package org.spindrift.experiment.read;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.spindrift.experiment.Instrument;
import org.spindrift.experiment.Schedule;
import org.spindrift.experiment.Series;
import org.spindrift.experiment.settings.Arrangements;
import org.spindrift.experiment.settings.Canon;
import org.spindrift.experiment.settings.Key;
import org.spindrift.experiment.settings.Section;
import org.spindrift.math.Covariance;
import org.spindrift.sensor.Distribution;
import org.spindrift.sensor.GaussianSensor;
import org.spindrift.sensor.MixedSensor;
import org.spindrift.sensor.NonGaussianSensor;
import org.spindrift.sensor.Sensor;
import org.spindrift.sensor.VolatilitySensor;

/** Reads what the sensors see, and with what noise. */
final class SensorReader {
  private static final String PER_VALUE = "one for each value that the sensor sees";
  private static final String DEGREES = "degrees-of-freedom";
  static final List<Key> KEYS =
      Key.join(
          Key.join(SeriesReader.KEYS, ViewReader.KEYS.toArray(Key[]::new)),
          Key.required("variance", "variance of the observation error"),
          Key.of("bias", "0", "what the sensor adds to each value: a number or a list"),
          Key.optional(
              "gate", "none", "reject values more than this many deviations from their forecast"),
          Key.of(
              "scale", "1", "the sensor sees this times its view or formula: a number or a list"),
          Key.of(
              "distribution",
              "normal",
              "of the error: normal, student or laplace; or poisson for counts"),
          Key.required(DEGREES, "with student: above 2"));

  private enum Family {
    NORMAL,
    STUDENT,
    LAPLACE,
    POISSON
  }

  private SensorReader() {}

  /** One sensor's section and law. */
  record Entry(String name, Section section, Sensor sensor) {}

  static List<Entry> read(Surroundings around, Nature nature) {
    Section root = around.root();
    Section sensors = root.child("sensors");
    if (sensors.names().isEmpty()) {
      throw root.error("sensors", "is missing; add one, as sensors.all { variance = 1 }");
    }
    return sensors.names().stream()
        .map(name -> entry(name, sensors.child(name).allow(KEYS), nature, around))
        .toList();
  }

  static Sensor combined(List<Entry> entries) {
    return MixedSensor.of(entries.stream().map(Entry::sensor).toList());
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
              section.has("gate") ? section.positive("gate") : Double.POSITIVE_INFINITY,
              section.has(AdvectionReader.KEY) ? AdvectionReader.framesOf(entry.sensor) : null));
      first += size;
    }
    return all;
  }

  /** Refuses a value that a Poisson sensor cannot have seen. */
  static void checkCounts(List<Entry> entries, Schedule schedule) {
    int first = 0;
    for (Entry entry : entries) {
      if (entry.section.choice("distribution", Family.class) == Family.POISSON) {
        for (Series series : schedule.series()) {
          checkCounts(entry, first, series);
        }
      }
      first += entry.sensor.size();
    }
  }

  private static void checkCounts(Entry entry, int first, Series series) {
    for (int cycle = 1; cycle <= series.cycles(); cycle++) {
      for (double value :
          Arrays.copyOfRange(series.row(cycle), first, first + entry.sensor.size())) {
        if (value < 0 || value > Math.floor(value)) {
          throw entry.section.error(
              "distribution",
              "is poisson, and the value %s at time %s is no count; mend it, or list it in missing"
                  .formatted(Canon.plain(value), Canon.plain(series.time(cycle))));
        }
      }
    }
  }

  private static Entry entry(String name, Section section, Nature nature, Surroundings around) {
    Family law = section.choice("distribution", Family.class);
    if (law != Family.STUDENT && section.has(DEGREES)) {
      throw section.error(
          DEGREES, "has no use without distribution = student; add that, or remove it");
    }
    boolean isAdvected = section.has(AdvectionReader.KEY);
    if (section.has("scored") && !isAdvected) {
      throw section.error("scored", "has no use without advected-by; use withhold, or remove it");
    }
    IntFunction<Covariance> noise = size -> noise(section, nature, law, size);
    Sensor sensor =
        isAdvected
            ? AdvectionReader.read(name, section, around, noise)
            : ViewReader.read(section, nature, around, noise);
    if (section.has("scale")) {
      sensor =
          additive(section, "scale", sensor)
              .scaled(new Arrangements(section).vector("scale", sensor.size(), PER_VALUE));
    }
    if (law != Family.NORMAL) {
      sensor =
          new NonGaussianSensor(
              additive(section, "distribution", sensor), distribution(section, law));
    }
    if ((law != Family.NORMAL || sensor instanceof VolatilitySensor)
        && !sensor.noise().isDiagonal()) {
      throw section.wrong(
          "variance", "a number or a list, since only normal errors can be correlated");
    }
    return new Entry(name, section, sensor);
  }

  private static Covariance noise(Section section, Nature nature, Family law, int size) {
    if (law == Family.POISSON) {
      section.forbid(
          List.of("variance", "error-variance", "error-deviation", "bias"),
          "has no use for counts, whose mean is their whole law; remove it");
      // Nominal, and not singular: a count always has a density.
      return Covariance.isotropic(size, 1);
    }
    return section.has("variance") || section.has("formula") || nature.sensorVariance().isEmpty()
        ? new Arrangements(section).variance("variance", size, PER_VALUE)
        : Covariance.isotropic(size, nature.sensorVariance().getAsDouble());
  }

  private static GaussianSensor additive(Section section, String key, Sensor sensor) {
    if (sensor instanceof GaussianSensor normal) {
      return normal;
    }
    throw section.error(
        key,
        "cannot change this model's own observation law; remove it, or give the sensor a formula");
  }

  private static Distribution distribution(Section section, Family law) {
    if (law != Family.STUDENT) {
      return law == Family.LAPLACE ? new Distribution.Laplace() : new Distribution.Poisson();
    }
    double degrees = section.number(DEGREES);
    if (degrees <= 2 || degrees > 1e6) {
      throw section.wrong(
          DEGREES, "a number above 2, for there to be a variance, and up to a million");
    }
    return new Distribution.Student(degrees);
  }
}
