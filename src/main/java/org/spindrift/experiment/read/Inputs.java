package org.spindrift.experiment.read;

import java.util.Arrays;
import java.util.List;
import org.spindrift.experiment.Account;
import org.spindrift.experiment.Schedule;
import org.spindrift.experiment.settings.Key;
import org.spindrift.experiment.settings.Section;
import org.spindrift.io.table.Readings;
import org.spindrift.model.Model;

/** The files of one experiment, on one clock. */
final class Inputs {
  /** The keys of a section that names a table. */
  static final List<Key> TABLE_KEYS = TableSource.KEYS;

  private final SeriesReader series;
  private final Section root;

  Inputs(SeriesReader series, Section root) {
    this.series = series;
    this.root = root;
  }

  /** The table of a section that allows {@link #TABLE_KEYS}. */
  Timed table(Section section) {
    Readings read = TableSource.read(section, List.of(series.locate(section)), List.of());
    if (read.isDated()) {
      throw section.error("time", "holds dates; give numbers");
    }
    double[][] rows = new double[read.rows()][];
    Arrays.setAll(
        rows,
        row -> Arrays.copyOfRange(read.values(), row * read.width(), (row + 1) * read.width()));
    return new Timed(
        Arrays.stream(read.times()).mapToDouble(Readings::numberOf).toArray(),
        rows,
        read.origin().columns(),
        read.origin().place());
  }

  Schedule schedule(Section prior, List<SensorReader.Entry> sensors, Model model) {
    return series.read(root, prior, sensors, model);
  }

  /** One for each sensor, once the schedule is read; none in a twin. */
  List<Account> accounts() {
    return List.of();
  }
}
