package org.spindrift.experiment.read;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.spindrift.experiment.ObservationSeries;
import org.spindrift.experiment.Schedule;
import org.spindrift.experiment.data.SeriesReader;
import org.spindrift.math.linalg.ArrayKeys;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.model.ModelSetup;
import org.spindrift.observation.ErrorLaw;
import org.spindrift.observation.GaussianObservationModel;
import org.spindrift.observation.NonGaussianObservationModel;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.Sensor;
import org.spindrift.observation.StackedObservationModel;
import org.spindrift.observation.VolatilityObservationModel;
import org.spindrift.settings.CanonicalText;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/** Reads what the sensors see, and with what noise. */
public final class SensorReader {
  private static final String PER_VALUE = "one for each value that the sensor sees";
  private static final String DEGREES = "degrees-of-freedom";
  public static final List<Key> KEYS =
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
  public record Entry(String name, Section section, ObservationModel observationModel) {}

  static List<Entry> read(ReadingContext around, ModelSetup nature) {
    Section root = around.root();
    Section sensors = root.child("sensors");
    if (sensors.names().isEmpty()) {
      throw root.error("sensors", "is missing; add one, as sensors.all { variance = 1 }");
    }
    return sensors.names().stream()
        .map(name -> entry(name, sensors.child(name).allow(KEYS), nature, around))
        .toList();
  }

  static ObservationModel combined(List<Entry> entries) {
    return StackedObservationModel.of(entries.stream().map(Entry::observationModel).toList());
  }

  static List<Sensor> sensors(List<Entry> entries) {
    List<Sensor> all = new ArrayList<>();
    int first = 0;
    for (Entry entry : entries) {
      Section section = entry.section;
      int size = entry.observationModel.size();
      all.add(
          new Sensor(
              entry.name,
              first,
              size,
              section.has("bias")
                  ? new ArrayKeys(section).vector("bias", size, PER_VALUE)
                  : new double[0],
              section.has("gate") ? section.positive("gate") : Double.POSITIVE_INFINITY,
              section.has(AdvectionReader.KEY)
                  ? AdvectionReader.framesOf(entry.observationModel)
                  : null));
      first += size;
    }
    return all;
  }

  /** Refuses a value that a Poisson sensor cannot have seen. */
  static void checkCounts(List<Entry> entries, Schedule schedule) {
    int first = 0;
    for (Entry entry : entries) {
      if (entry.section.choice("distribution", Family.class) == Family.POISSON) {
        for (ObservationSeries series : schedule.series()) {
          checkCounts(entry, first, series);
        }
      }
      first += entry.observationModel.size();
    }
  }

  private static void checkCounts(Entry entry, int first, ObservationSeries series) {
    for (int cycle = 1; cycle <= series.cycles(); cycle++) {
      for (double value :
          Arrays.copyOfRange(series.row(cycle), first, first + entry.observationModel.size())) {
        if (value < 0 || value > Math.floor(value)) {
          throw entry.section.error(
              "distribution",
              "is poisson, and the value %s at time %s is no count; mend it, or list it in missing"
                  .formatted(CanonicalText.plain(value), CanonicalText.plain(series.time(cycle))));
        }
      }
    }
  }

  private static Entry entry(
      String name, Section section, ModelSetup nature, ReadingContext around) {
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
    ObservationModel sensor =
        isAdvected
            ? AdvectionReader.read(name, section, around, noise)
            : ViewReader.read(section, nature, around, noise);
    if (section.has("scale")) {
      sensor =
          additive(section, "scale", sensor)
              .scaled(new ArrayKeys(section).vector("scale", sensor.size(), PER_VALUE));
    }
    if (law != Family.NORMAL) {
      sensor =
          new NonGaussianObservationModel(
              additive(section, "distribution", sensor), distribution(section, law));
    }
    if ((law != Family.NORMAL || sensor instanceof VolatilityObservationModel)
        && !sensor.noise().isDiagonal()) {
      throw section.wrong(
          "variance", "a number or a list, since only normal errors can be correlated");
    }
    return new Entry(name, section, sensor);
  }

  private static Covariance noise(Section section, ModelSetup nature, Family law, int size) {
    if (law == Family.POISSON) {
      section.forbid(
          List.of("variance", "error-variance", "error-deviation", "bias"),
          "has no use for counts, whose mean is their whole law; remove it");
      // Nominal, and not singular: a count always has a density.
      return Covariance.isotropic(size, 1);
    }
    return section.has("variance") || section.has("formula") || nature.sensor().variance().isEmpty()
        ? new ArrayKeys(section).variance("variance", size, PER_VALUE)
        : Covariance.isotropic(size, nature.sensor().variance().getAsDouble());
  }

  private static GaussianObservationModel additive(
      Section section, String key, ObservationModel sensor) {
    if (sensor instanceof GaussianObservationModel normal) {
      return normal;
    }
    throw section.error(
        key,
        "cannot change this model's own observation law; remove it, or give the sensor a formula");
  }

  private static ErrorLaw distribution(Section section, Family law) {
    if (law != Family.STUDENT) {
      return law == Family.LAPLACE ? new ErrorLaw.Laplace() : new ErrorLaw.Poisson();
    }
    double degrees = section.number(DEGREES);
    if (degrees <= 2 || degrees > 1e6) {
      throw section.wrong(
          DEGREES, "a number above 2, for there to be a variance, and up to a million");
    }
    return new ErrorLaw.Student(degrees);
  }
}
