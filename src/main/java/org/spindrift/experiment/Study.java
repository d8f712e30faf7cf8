package org.spindrift.experiment;

import java.io.Serializable;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.spindrift.experiment.data.SeriesGroups;
import org.spindrift.method.Cost;
import org.spindrift.method.Filter;
import org.spindrift.settings.InputWarnings;
import org.spindrift.settings.Key;

/**
 * Everything that an experiment file asks for: its experiments, their methods, and the output.
 *
 * @param points one for each point of the sweep; its index is the tables' experiment column
 * @param readerWarnings the {@link InputWarnings} of reading it
 */
public record Study(
    ExperimentFile settings,
    List<Point> points,
    OutputSettings output,
    List<String> readerWarnings) {
  private static final int MAX_WARNINGS = 20;

  /** The top level of an experiment file. */
  static final List<Key> KEYS =
      List.of(
          Key.of("seed", "1", "the seed of all random numbers"),
          Key.required("model", "the dynamics"),
          Key.required("prior", "the distribution of the initial state"),
          Key.required("sensors", "what is observed, by name"),
          Key.required("methods", "what to run, by name"),
          Key.optional(
              "twin",
              "a twin experiment: simulate the truth and its observations, in place of reading"
                  + " files"),
          Key.optional(
              "time-unit",
              "the length of one unit of model time, as 1 day or 1 month; needed if times are"
                  + " dates"),
          Key.optional(
              "group-by",
              "the column that splits a file into independent series, or pixel for a series in each"
                  + " grid cell"),
          Key.optional("analysis", "{ every, from }: gather the rows into cycles at these times"),
          Key.optional("forecast", "cycles that every method predicts past the last observation"),
          Key.optional("reference", "the method that all others are measured against"),
          Key.of("bound", "false", "also compute the posterior Cramer-Rao bound"),
          Key.optional("sweep", "keys with lists of values; each combination is an experiment"),
          Key.of("execution", "auto", "auto, tasks or distributed; changes no result"),
          Key.optional(
              "partitions",
              "by cores and size",
              "partitions of a distributed ensemble; changes no result"),
          Key.of("checkpoint", "{}", "how often work is saved; changes no result"),
          Key.of("output", "{}", "what is written"));

  /**
   * One experiment and what to do with it.
   *
   * @param settings as {@link CanonicalText}
   * @param forcing the tables that its model and sensors read
   * @param bound whether to compute the posterior Cramér-Rao bound
   * @param methods without those that an earlier point runs with the very same settings
   */
  public record Point(
      SortedMap<String, String> settings,
      Experiment experiment,
      List<ForcingTable> forcing,
      List<Method> methods,
      boolean bound,
      Execution execution) {}

  /**
   * A method under the user's name for it.
   *
   * @param ignored the entries of the sensors that it does not use
   * @param unusedAxes the axes of the sweep that make no difference to it
   * @param augmentedKeys the parameters that it estimates as part of its state
   */
  public record Method(
      String name,
      Filter<?> filter,
      BitSet ignored,
      Cost cost,
      Set<Integer> unusedAxes,
      ForecastHorizon horizon,
      @Nullable Reference reference,
      @Nullable Estimation estimation,
      List<String> augmentedKeys) {

    /** Whether some of its results would change if later observations were added. */
    public boolean dependsOnEnd() {
      return filter.smooths() || horizon.cycles() > 0 || estimation != null;
    }

    /** How far past the last observation any of these methods predicts. */
    public static double longestForecast(List<Method> methods) {
      return methods.stream()
          .mapToDouble(method -> method.horizon.cycles() * method.horizon.interval())
          .max()
          .orElse(0);
    }
  }

  /** The method that another is measured against, and the point at which that one runs. */
  public record Reference(int point, String method) implements Serializable {}

  /**
   * The distinct warnings about the inputs, the gravest first. Their number is limited, as a sweep
   * can give thousands.
   */
  public List<String> warnings() {
    Stream<String> ofSensors =
        points.stream()
            .flatMap(point -> point.experiment.sensorSummaries().stream())
            .flatMap(sensor -> sensor.warnings().stream());
    List<String> all =
        Stream.concat(readerWarnings.stream(), ofSensors)
            .distinct()
            .sorted(Comparator.comparing(text -> !InputWarnings.isDistorting(text)))
            .toList();
    String rest = (all.size() - MAX_WARNINGS) + " more warnings about the inputs are left out.";
    return all.size() <= MAX_WARNINGS
        ? all
        : Stream.concat(all.stream().limit(MAX_WARNINGS), Stream.of(rest)).toList();
  }

  /** Whether a finished run can be continued when its files gain rows. */
  public boolean canGrow() {
    // The written members are the way to go on, and a checkpoint would hold them a second time.
    return !output.ensemble()
        && points.stream()
            .allMatch(
                point ->
                    !(point.experiment.schedule() instanceof SeriesGroups)
                        && point.methods.stream().noneMatch(Method::dependsOnEnd));
  }
}
