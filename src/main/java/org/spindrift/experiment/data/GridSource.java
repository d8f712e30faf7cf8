package org.spindrift.experiment.data;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.spindrift.experiment.grid.GridFiles;
import org.spindrift.experiment.grid.Grids;
import org.spindrift.geometry.CellSpacing;
import org.spindrift.geometry.GridLayout;
import org.spindrift.geometry.Levels;
import org.spindrift.geometry.Mesh;
import org.spindrift.geometry.NearestCells;
import org.spindrift.io.files.Location;
import org.spindrift.io.grid.FrameTimes;
import org.spindrift.io.grid.GridVariable;
import org.spindrift.io.grid.NetcdfTable;
import org.spindrift.io.table.PlacedReadings;
import org.spindrift.io.table.Readings;
import org.spindrift.math.random.Draws;
import org.spindrift.math.random.RandomField;
import org.spindrift.observation.CloudCover;
import org.spindrift.observation.TimeRange;
import org.spindrift.observation.sensor.GridFieldSensor;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;
import org.spindrift.settings.TextValues;

/**
 * Reads a sensor's frames from NetCDF files: a row for each frame, or for each frame and pixel.
 *
 * @param places for each value that is used, its index in a frame, or -1 if there is none
 */
public record GridSource(Section sensor, GridFiles files, GridVariable field, int[] places) {
  /** The keys of a sensor's withhold-patches. */
  public static final List<Key> PATCH_KEYS =
      Key.join(
          Key.concat(TimeRange.KEYS, CloudCover.PATCH_KEYS),
          Key.optional(
              "seed", "the top level's", "decides the patches, together with each frame's time"));

  private static final List<String> FOR_TABLES =
      Stream.concat(Key.names(TableSource.KEYS).stream(), Stream.of("group-by"))
          .filter(
              name ->
                  !Set.of("file", "missing", "not-missing", "time", "time-format", "time-tolerance")
                      .contains(name))
          .toList();

  static Readings read(Section root, Section sensor, Location experimentFile) {
    sensor.forbid(FOR_TABLES, "is for tables, and has no use for a grid; remove it");
    Optional<GridLayout> pixels = Grids.pixels(root, experimentFile);
    root.expect(
        pixels.isPresent() || !root.has("group-by"),
        "group-by",
        "pixel, since a sensor reads a grid");
    GridFiles files = GridFiles.of(sensor, experimentFile);
    GridVariable field = files.field("variable");
    sensor.require(
        field.times().error().isEmpty(), "variable", "cannot be read: %s", field.times().error());
    int[] places;
    if (pixels.isPresent()) {
      places = pixelPlaces(pixels.get(), field, files);
    } else if (Grids.isGridded(root.child("model"))) {
      places = Grids.observedCells(root, sensor, experimentFile).places();
    } else if (field.mesh().cells() == 1) {
      places = new int[] {GridFieldSensor.level(sensor, field.levels())};
    } else {
      throw sensor.error(
          "variable",
          "has %d cells; set model.geometry { type = grid } or group-by = pixel, or choose one cell"
              + " with box",
          field.mesh().cells());
    }
    return new GridSource(sensor, files, field, places).readings(root, pixels);
  }

  /** A row for each value of each frame that the mask keeps, at its cell and level. */
  static PlacedReadings readPlaced(Section root, GridFiles files, GridVariable field) {
    Section sensor = files.section();
    sensor.forbid(FOR_TABLES, "is for tables, and has no use for a grid; remove it");
    Mesh mesh = field.mesh();
    int[] places =
        IntStream.range(0, field.size())
            .filter(files.mask(field))
            .filter(place -> mesh.hasPosition(place % mesh.cells()))
            .toArray();
    sensor.require(
        places.length > 0,
        "variable",
        "has no cell in %s that its mask keeps; check mask and box",
        files.files().get(0));
    Readings frames = new GridSource(sensor, files, field, places).readings(root, Optional.empty());
    int rows = frames.values().length;
    Levels depths = field.depths();
    boolean hasDepth = field.levels().count() > 1 || !depths.units().isEmpty();
    double[][] coordinates = {new double[rows], new double[rows], new double[hasDepth ? rows : 0]};
    Arrays.setAll(coordinates[0], row -> mesh.latitude(places[row % places.length] % mesh.cells()));
    Arrays.setAll(
        coordinates[1], row -> mesh.longitude(places[row % places.length] % mesh.cells()));
    Arrays.setAll(
        coordinates[2], row -> depths.values()[places[row % places.length] / mesh.cells()]);
    long[] times =
        IntStream.range(0, rows).mapToLong(row -> frames.times()[row / places.length]).toArray();
    return new PlacedReadings(
        frames.withTimes(frames.base(), times), coordinates, new long[0], depths.units());
  }

  /** For each pixel, the index of the nearest cell in a frame, or -1. */
  private static int[] pixelPlaces(GridLayout pixels, GridVariable field, GridFiles files) {
    Section sensor = files.section();
    int[] cells = NearestCells.cells(pixels.mesh(), field.mesh());
    int shift = GridFieldSensor.level(sensor, field.levels()) * field.mesh().cells();
    IntPredicate kept = files.mask(field);
    int[] places =
        IntStream.range(0, pixels.size())
            .map(pixel -> cells[pixels.cell(pixel)])
            .map(cell -> cell >= 0 && kept.test(shift + cell) ? shift + cell : -1)
            .toArray();
    sensor.require(
        Arrays.stream(places).anyMatch(place -> place >= 0),
        "variable",
        "covers none of the finest sensor's pixels; check the regions of both");
    return places;
  }

  private Readings readings(Section root, Optional<GridLayout> pixels) {
    long[] times = times();
    double[] values = field.at(places);
    if (sensor.has("missing")) {
      DoublePredicate isCode = GridFiles.oneOf(sensor, "missing");
      Arrays.setAll(values, i -> isCode.test(values[i]) ? Double.NaN : values[i]);
    }
    long filtered = sensor.has("quality") ? maskBadQuality(values) : 0;
    int rowsPerFrame = pixels.isPresent() ? places.length : 1;
    int[] fileIndices = field.fileIndices();
    List<Location> all = field.files();
    int rows = times.length * rowsPerFrame;
    IntUnaryOperator file = row -> all.size() == 1 ? 0 : fileIndices[row / rowsPerFrame];
    IntStream pixelOfRow = IntStream.range(0, rows).map(row -> row % rowsPerFrame);
    return new Readings(
        field.times().base(),
        IntStream.range(0, rows).mapToLong(row -> times[row / rowsPerFrame]).toArray(),
        values,
        variances(values),
        sensor.has("withhold-patches") ? withheldPatches(root, times, values) : new BitSet(),
        new int[0],
        pixels.isEmpty()
            ? Readings.GroupNames.NONE
            : new Readings.GroupNames(pixels.get().cellNames(), pixelOfRow.toArray()),
        new Readings.Origin(
            "%s, %d by %d cells"
                .formatted(
                    NetcdfTable.formatOf(field.files().get(0)),
                    field.mesh().rows(),
                    field.mesh().columns()),
            List.of(field.request().variable()),
            List.of(field.units()),
            filtered,
            row -> all.get(file.applyAsInt(row)).toString(),
            file,
            at -> ", " + field.indexOf(at / places.length, places[at % places.length])));
  }

  /** The values under cloud-shaped patches of each frame, which are kept for scoring. */
  private BitSet withheldPatches(Section root, long[] times, double[] values) {
    Section patches = sensor.child("withhold-patches").allow(PATCH_KEYS);
    RandomField pattern = new CellSpacing(field.mesh()).randomField(patches.positive("length"));
    TimeRange period = TimeRange.read(patches, field.times().isDated());
    double share = patches.within("share", 0, 1);
    long seed = (patches.has("seed") ? patches : root).wholeLong("seed");
    int[] cells = placesModulo(field.mesh().cells());
    BitSet withheld = new BitSet();
    for (int frame = 0; frame < times.length; frame++) {
      if (period.contains(times[frame])) {
        int first = frame * places.length;
        Draws draws = Draws.of(Draws.of(times[frame], 0, 0).key() ^ seed, 0, 0);
        pattern.patches(cells, share, draws.stream(Draws.Purpose.OBSERVATION, 0)).stream()
            .filter(i -> !Double.isNaN(values[first + i]))
            .forEach(i -> withheld.set(first + i));
      }
    }
    return withheld;
  }

  /** The places in a frame of this size, which may have no levels. */
  private int[] placesModulo(int size) {
    return Arrays.stream(places).map(place -> place < 0 ? -1 : place % size).toArray();
  }

  /** Two frames of one time are usually two versions of one, so the user must say otherwise. */
  private long[] times() {
    FrameTimes written = field.times();
    long[] times =
        written.isDated()
            ? written.micros()
            : Arrays.stream(written.numbers()).mapToLong(TextValues::orderOf).toArray();
    Map<Long, Integer> frames = new HashMap<>();
    for (int frame = 0; frame < times.length; frame++) {
      Integer earlier = frames.put(times[frame], frame);
      if (earlier != null && !sensor.has(SensorData.DUPLICATES.name())) {
        throw sensor.error(
            "file",
            "has two frames of one time, in %s and %s; leave one out, give each a sensor of its"
                + " own, or set duplicates",
            fileOf(earlier),
            fileOf(frame));
      }
    }
    return times;
  }

  private Location fileOf(int frame) {
    return field.files().get(field.fileIndices()[frame]);
  }

  /** Reads a variable of errors or flags, which has a frame for each time or one for each file. */
  private double[] companion(Section owner, String key, GridVariable other) {
    double[] read = other.at(placesModulo(other.size()));
    if (Arrays.equals(other.fileIndices(), field.fileIndices())) {
      return read;
    }
    owner.require(
        other.frames() == field.files().size(),
        key,
        "has other times than the sensor's variable; name one with the same, or with none");
    double[] repeated = new double[field.frames() * places.length];
    for (int frame = 0; frame < field.frames(); frame++) {
      int from = field.fileIndices()[frame] * places.length;
      System.arraycopy(read, from, repeated, frame * places.length, places.length);
    }
    return repeated;
  }

  /** Returns how many values it made missing. */
  private long maskBadQuality(double[] values) {
    QualityKeys quality = QualityKeys.read(sensor, QualityKeys.VARIABLE);
    GridVariable variable = files.companion(quality.section(), "variable", field);
    DoublePredicate isGood =
        quality.section().has("keep")
            ? GridFiles.oneOf(quality.section(), "keep", variable.flags())
            : flag ->
                (float) flag >= (float) quality.least() && (float) flag <= (float) quality.most();
    double[] flags = companion(quality.section(), "variable", variable);
    long filtered = 0;
    for (int i = 0; i < values.length; i++) {
      if (!Double.isNaN(values[i]) && !isGood.test(flags[i])) {
        values[i] = Double.NaN;
        filtered++;
      }
    }
    return filtered;
  }

  private double[] variances(double[] values) {
    String key = QualityKeys.errorKey(sensor);
    boolean isDeviation = QualityKeys.hasDeviations(sensor);
    if (!sensor.has(key)) {
      return new double[0];
    }
    double[] errors = companion(sensor, key, files.companion(sensor, key, field));
    for (int i = 0; i < errors.length; i++) {
      if (Double.isNaN(values[i])) {
        errors[i] = Double.NaN;
      } else if (errors[i] < 0) {
        throw sensor.error(
            key,
            "is negative in %s; declare that value as its _FillValue, or name another variable",
            fileOf(i / places.length));
      } else if (isDeviation) {
        errors[i] *= errors[i];
      }
    }
    return errors;
  }
}
