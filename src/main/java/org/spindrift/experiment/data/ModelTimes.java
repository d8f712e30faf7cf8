package org.spindrift.experiment.data;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigValueFactory;
import java.util.List;
import org.spindrift.settings.Section;
import org.spindrift.settings.TextValues;
import org.spindrift.settings.TimeLength;

/** Lets the keys that hold a span of model time be written with a unit, as dt = 1 hour. */
public final class ModelTimes {
  private static final List<String> PATHS =
      List.of(
          "model.dt",
          "model.noise-interval",
          "prior.spin-up",
          "twin.interval",
          "twin.model.dt",
          "twin.model.noise-interval");

  private ModelTimes() {}

  /** The same experiment, with those spans as numbers of time-unit. */
  public static Config asNumbers(Config config) {
    Section root = Section.root(config);
    if (root.has("time-unit")) {
      TimeLength.read(root, "time-unit");
    }
    Config converted = config;
    for (String path : PATHS) {
      Section section = root;
      String key = path;
      for (int dot; (dot = key.indexOf('.')) > 0 && section.isSection(key.substring(0, dot)); ) {
        section = section.child(key.substring(0, dot));
        key = key.substring(dot + 1);
      }
      if (section.has(key) && hasUnit(section, key)) {
        var number = ConfigValueFactory.fromAnyRef(span(root, section, key));
        converted = converted.withValue(path, number.withOrigin(section.value(key).origin()));
      }
    }
    return converted;
  }

  private static boolean hasUnit(Section section, String key) {
    return section.value(key).unwrapped() instanceof String text
        && Double.isNaN(TextValues.number(text))
        && TimeLength.parse(text).isPresent();
  }

  /** A positive span of model time, written as a number or with a unit. */
  public static double span(Section root, Section section, String key) {
    if (!hasUnit(section, key)) {
      return section.positive(key);
    }
    TimeLength length = TimeLength.read(section, key);
    TimeLength unit = unitFor(root, section, key);
    section.require(
        length.isFixed() == unit.isFixed(),
        key,
        "and time-unit must both be months or years, or neither, as months differ in length; change"
            + " one of them (a mean year is 365.2425 days)");
    return length.micros() / unit.micros();
  }

  /** The time-unit, which a key that has a unit of its own needs. */
  static TimeLength unitFor(Section root, Section section, String key) {
    section.require(
        root.has("time-unit"),
        key,
        "has a unit, and time-unit is missing; say what one unit of model time is, as time-unit ="
            + " 1 day");
    return TimeLength.read(root, "time-unit");
  }
}
