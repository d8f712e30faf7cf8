package org.spindrift.experiment.grid;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.spindrift.geometry.GridLayout;
import org.spindrift.geometry.NearestCells;
import org.spindrift.io.files.Location;
import org.spindrift.io.grid.GridVariable;
import org.spindrift.io.table.Outliers;
import org.spindrift.settings.InputWarnings;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;
import org.spindrift.settings.TextValues;

/** Reads a gridded state's prior mean from fields, at the nearest cell and level. */
public final class PriorMeanField {
  public static final List<Key> KEYS =
      Key.concat(
          List.of(
              Key.optional("file", "model.geometry.file", "NetCDF file, folder or glob"),
              Key.required(
                  "variable",
                  "the variable, or a list with one for each field; not needed with"
                      + " model.geometry.variables"),
              Key.of(
                  "frame",
                  "0",
                  "the time index to read, from 0 in the files' order, or mean for the mean over"
                      + " time"),
              Key.optional(
                  "missing",
                  "codes for a missing value that the files do not declare; [] says that there are"
                      + " none"),
              Key.optional(
                  "fill",
                  "for components without a value: a number, or mean for the mean of their level")),
          GridFiles.COORDINATE_KEYS,
          List.of(GridFiles.TIME));

  private PriorMeanField() {}

  /** The variable of each field. */
  static List<String> variables(Section mean, Section geometry) {
    return geometry.has("variables") && !mean.has("variable")
        ? geometry.texts("variables")
        : mean.texts("variable");
  }

  static double[] read(GridLayout layout, Section mean, Section geometry, Location experimentFile) {
    List<String> variables = variables(mean, geometry);
    mean.expect(
        variables.size() == layout.fields().size(),
        "variable",
        "%d, one for each field of model.geometry".formatted(layout.fields().size()));
    if (!mean.has("file")) {
      mean.forbid(
          Key.names(Key.join(GridFiles.COORDINATE_KEYS, GridFiles.TIME)),
          "has no use without file; set it in model.geometry");
    }
    GridFiles files = GridFiles.of(mean.has("file") ? mean : geometry, experimentFile);
    double[] values = new double[layout.size()];
    for (int field = 0; field < variables.size(); field++) {
      GridVariable source = files.field(mean, "variable", variables.get(field));
      DoublePredicate isCode =
          mean.has("missing") ? GridFiles.oneOf(mean, "missing") : value -> false;
      double[] frame =
          mean.text("frame").equals("mean")
              ? timeMean(source, isCode)
              : source.frame(mean.whole("frame", 0, source.frames() - 1));
      IntStream.Builder used = IntStream.builder();
      int[] cells = NearestCells.cells(layout.mesh(), source.mesh());
      int[] levels = levels(layout, source, mean);
      for (int i = 0; i < values.length; i++) {
        if (layout.field(i) == field) {
          int cell = cells[layout.cell(i)];
          int level = levels[layout.level(i)];
          int place = level * source.mesh().cells() + cell;
          values[i] = Double.NaN;
          if (cell >= 0 && level >= 0 && !isCode.test(frame[place])) {
            values[i] = frame[place];
            used.add(place);
          }
        }
      }
      if (!mean.has("missing") || !mean.texts("missing").isEmpty()) {
        warnOfFarValue(mean, source, frame, used.build().toArray());
      }
    }
    if (mean.has("fill")) {
      fill(layout, values, mean);
    }
    long gaps = Arrays.stream(values).filter(Double::isNaN).count();
    if (gaps > 0) {
      throw mean.error(
          "variable",
          "has no value for %d of the %d components; set fill to a number%s",
          gaps,
          values.length,
          mean.has("fill") ? "" : ", or to mean");
    }
    return values;
  }

  /** The source's level for each of the state's. A source without levels serves them all. */
  private static int[] levels(GridLayout layout, GridVariable source, Section mean) {
    if (source.levels().count() == 1 || layout.levels().count() == 1) {
      int surface = source.levels().surface();
      return IntStream.range(0, layout.levels().count()).map(level -> surface).toArray();
    }
    return NearestLevels.of(mean, layout.levels(), source.levels());
  }

  private static void warnOfFarValue(
      Section mean, GridVariable source, double[] frame, int[] places) {
    Outliers far = Outliers.find(places.length, i -> frame[places[i]], 1).orElse(null);
    if (far == null) {
      return;
    }
    int place =
        Arrays.stream(places).filter(at -> far.includes(frame[at])).findFirst().orElseThrow();
    double[] series = source.at(new int[] {place});
    // A mean over time is far because of its farthest value.
    int time =
        mean.text("frame").equals("mean")
            ? IntStream.range(0, series.length)
                .filter(k -> !Double.isNaN(series[k]))
                .boxed()
                .max(Comparator.comparingDouble(k -> Math.abs(series[k] - far.least())))
                .orElseThrow()
            : mean.whole("frame", 0, series.length - 1);
    String code = Outliers.digits(series[time]);
    InputWarnings.add(
        InputWarnings.distorting(
            "%s, %s: variable %s has %s, far outside the rest of the prior's field. List a code for"
                + " a fault in %s, as missing = [%s], or set that to [].",
            source.files().get(source.fileIndices()[time]),
            source.indexOf(time, place),
            TextValues.quoted(source.request().variable()),
            code,
            mean.path("missing"),
            code));
  }

  private static double[] timeMean(GridVariable source, DoublePredicate isCode) {
    RunningMeans means = new RunningMeans(source.size());
    source.forEachFrame(
        (frame, values) -> {
          for (int place = 0; place < values.length; place++) {
            means.add(place, isCode.test(values[place]) ? Double.NaN : values[place]);
          }
          return true;
        });
    return IntStream.range(0, source.size()).mapToDouble(means::get).toArray();
  }

  private static void fill(GridLayout layout, double[] values, Section mean) {
    int levels = layout.levels().count();
    IntUnaryOperator layer = i -> layout.field(i) * levels + layout.level(i);
    RunningMeans means = new RunningMeans(layout.fields().size() * levels);
    for (int i = 0; i < values.length; i++) {
      means.add(layer.applyAsInt(i), values[i]);
    }
    double number = mean.text("fill").equals("mean") ? Double.NaN : mean.number("fill");
    IntToDoubleFunction filler =
        i -> Double.isNaN(number) ? means.get(layer.applyAsInt(i)) : number;
    Arrays.setAll(values, i -> Double.isNaN(values[i]) ? filler.applyAsDouble(i) : values[i]);
  }

  /** Running means that skip NaN. The mean of no values is NaN. */
  private record RunningMeans(double[] sums, int[] counts) {
    RunningMeans(int size) {
      this(new double[size], new int[size]);
    }

    void add(int index, double value) {
      if (!Double.isNaN(value)) {
        sums[index] += value;
        counts[index]++;
      }
    }

    double get(int index) {
      return sums[index] / counts[index];
    }
  }
}
