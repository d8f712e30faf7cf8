package org.spindrift.experiment.data;

import static org.spindrift.settings.TextValues.quoted;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.spindrift.experiment.grid.GridFiles;
import org.spindrift.experiment.grid.Grids;
import org.spindrift.io.files.InputFiles;
import org.spindrift.io.files.Location;
import org.spindrift.io.grid.CoordinateNames;
import org.spindrift.io.grid.NetcdfTable;
import org.spindrift.io.grid.NetcdfTable.Series;
import org.spindrift.io.table.Readings;
import org.spindrift.settings.InputException;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;
import org.spindrift.settings.TextValues;

/**
 * Reads NetCDF series and stations as a table, by putting their keys into a table's. A variable's
 * stations or levels are its columns, as in a long table, unless they are its groups.
 */
final class NetcdfSource {
  static final List<String> FOR_GRIDS = List.of("mask", "mask-values", "box", "withhold-patches");

  private NetcdfSource() {}

  /** Whether a sensor that names a variable reads it as frames of a grid. */
  static boolean readsGrid(Section root, Section sensor, Location experimentFile) {
    if (Grids.isGridded(root.child("model")) || Grids.pixels(root, experimentFile).isPresent()) {
      return true;
    }
    Location first = InputFiles.of(experimentFile, sensor).get(0);
    try {
      return !sensor.isList("variable")
          && NetcdfTable.isGrid(first, sensor.text("variable"), names(sensor));
    } catch (InputException e) {
      throw sensor.error("variable", "cannot be read: " + e.getMessage());
    }
  }

  /** Reads a table in any format. */
  static Readings readTable(Section section, List<Location> files, List<String> sharedGroupBy) {
    if (!section.has("variable") && !NetcdfTable.isNetcdf(files.get(0))) {
      section.forbid(
          Key.names(GridFiles.SENSOR_KEYS),
          "is for NetCDF files; name the variable to read, or remove it");
      return TableSource.read(section, files, sharedGroupBy);
    }
    section.require(
        section.has("variable") || section.has("columns"),
        "variable",
        "is missing for %s: it is NetCDF; name its variable, as variable = sst",
        files.get(0));
    section.forbid(FOR_GRIDS, "is for grids, and this is a series or stations; remove it");
    List<String> groupBy = section.has("group-by") ? section.texts("group-by") : sharedGroupBy;
    return TableSource.read(
        withQualityColumn(withColumns(section, files, groupBy)), files, sharedGroupBy);
  }

  static Section withQualityColumn(Section section) {
    Section quality = section.child("quality");
    quality.atMostOne("variable", "column");
    return quality.has("variable")
        ? section.with("quality.column", quality.texts("variable")).with("quality.variable", null)
        : section;
  }

  static CoordinateNames names(Section section) {
    CoordinateNames names = GridFiles.coordinates(section);
    return names.time().equals("none")
        ? new CoordinateNames("", names.latitude(), names.longitude(), names.depth())
        : names;
  }

  private static Section withColumns(Section section, List<Location> files, List<String> groupBy) {
    boolean isLong = section.has("names-from");
    String key = section.has("variable") ? "variable" : isLong ? "values-from" : "columns";
    section.atMostOne("variable", "values-from");
    List<String> variables = section.texts(key);
    List<String> accounted = new ArrayList<>(groupBy);
    accounted.addAll(isLong ? section.texts("names-from") : List.of());
    List<Series> all = series(section, key, files, accounted);
    List<Series> varying = all.stream().filter(each -> each.labels().size() > 1).toList();
    boolean mayPivot = key.equals("variable") && variables.size() == 1 && !isLong;
    if (varying.size() > (mayPivot ? 1 : 0)) {
      throw section.error(
          key,
          "has several values at each time, by %s; set group-by to %s",
          String.join(" and ", varying.stream().map(each -> quoted(each.column())).toList()),
          varying.size() > 1
              ? "all of these, or to all but one if variable names one variable"
              : "that, or give each variable a sensor of its own, by the key variable");
    }
    boolean isPicked = mayPivot && (section.has("columns") || section.has("level"));
    List<Series> columns = varying.isEmpty() && isPicked ? all : varying;
    if (!columns.isEmpty()) {
      Series series = columns.get(0);
      return section
          .with("names-from", series.column())
          .with("values-from", variables.get(0))
          .with("columns", picked(section, series));
    }
    section.forbid(List.of("level"), "has no use, since no levels are left to choose; remove it");
    if (isLong) {
      return section.with("values-from", variables.get(0));
    }
    section.require(
        !section.has("columns") || section.texts("columns").equals(variables),
        "columns",
        "has no stations or levels of the variable to choose from; remove it, or list several"
            + " variables there in place of variable");
    return section.with("columns", variables);
  }

  /** What tells apart the rows of one time, with the labels that it has in any file. */
  private static List<Series> series(
      Section section, String key, List<Location> files, List<String> accounted) {
    Map<String, Series> all = new LinkedHashMap<>();
    for (Location file : files) {
      try (NetcdfTable table = NetcdfTable.open(file, section.texts(key), names(section))) {
        for (Series series : table.series(accounted)) {
          all.merge(series.column(), series, NetcdfSource::union);
        }
      } catch (InputException e) {
        throw section.error(key, "cannot be read: " + e.getMessage());
      }
    }
    return List.copyOf(all.values());
  }

  /** An instrument that is put out again at a slightly different depth goes on with its series. */
  private static Series union(Series first, Series second) {
    if (first.isVertical() && first.labels().size() == 1 && second.labels().size() == 1) {
      return first;
    }
    List<String> labels =
        Stream.concat(first.labels().stream(), second.labels().stream()).distinct().toList();
    return new Series(first.column(), labels, first.isVertical());
  }

  /** The stations or levels that the keys choose: by name, by number from 1, or by level. */
  private static List<String> picked(Section section, Series series) {
    List<String> labels = series.labels();
    section.atMostOne("columns", "level");
    if (section.has("level")) {
      section.require(series.isVertical(), "level", "has no use without levels; set columns");
      return List.of(labels.get(section.whole("level", 0, labels.size() - 1)));
    }
    return section.has("columns")
        ? section.texts("columns").stream().map(name -> label(name, labels)).toList()
        : labels;
  }

  private static String label(String name, List<String> labels) {
    double number = TextValues.number(name);
    if (Double.isNaN(number) || labels.contains(name)) {
      return name;
    }
    boolean isPosition =
        number == Math.rint(number)
            && number >= 1
            && number <= labels.size()
            && labels.stream().allMatch(each -> Double.isNaN(TextValues.number(each)));
    return isPosition
        ? labels.get((int) number - 1)
        : labels.stream().filter(each -> TextValues.number(each) == number).findAny().orElse(name);
  }
}
