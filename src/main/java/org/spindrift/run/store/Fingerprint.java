package org.spindrift.run.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.spindrift.experiment.Execution;
import org.spindrift.experiment.ForcingTable;
import org.spindrift.experiment.ObservationSeries;
import org.spindrift.experiment.Schedule;
import org.spindrift.experiment.SeriesGroups;
import org.spindrift.experiment.Study;
import org.spindrift.experiment.TwinSchedule;
import org.spindrift.io.files.Digests;
import org.spindrift.settings.CanonicalText;

/**
 * SHA-256 digests of an experiment's settings, and of the observations and the forcing of its first
 * {@code cycles} cycles.
 */
public record Fingerprint(int cycles, String settings, String observations, String forcing)
    implements Serializable {
  /** Takes the fingerprints of a study's points, and digests a series that they share once. */
  static final class Taker {
    private final Map<List<Object>, String> series = new HashMap<>();

    Fingerprint of(Study.Point point, int cycles) {
      MessageDigest digest = Digests.start();
      decisive(point.canon())
          .forEach((key, value) -> digest.update((key + "=" + value + "\n").getBytes(UTF_8)));
      Schedule schedule = point.experiment().schedule();
      String observations =
          schedule instanceof TwinSchedule
              ? ""
              : series.computeIfAbsent(List.of(schedule, cycles), key -> digest(schedule, cycles));
      return new Fingerprint(
          cycles,
          Digests.finish(digest),
          observations,
          digest(point.forcing(), schedule.time(Math.min(cycles, schedule.cycles()))));
    }
  }

  /** The settings that decide results. */
  static SortedMap<String, String> decisive(SortedMap<String, String> canon) {
    SortedMap<String, String> kept = new TreeMap<>(canon);
    kept.keySet()
        .removeIf(
            key -> Execution.KEYS.stream().anyMatch(free -> CanonicalText.isWithin(key, free)));
    return kept;
  }

  /** Groups cannot grow, so all of each counts. */
  private static String digest(Schedule schedule, int cycles) {
    MessageDigest digest = Digests.start();
    if (schedule instanceof SeriesGroups groups) {
      groups.names().forEach(name -> digest.update((name + "\n").getBytes(UTF_8)));
    }
    for (ObservationSeries series : schedule.series()) {
      int count =
          schedule instanceof SeriesGroups ? series.cycles() : Math.min(cycles, series.cycles());
      int places = count * series.width();
      add(digest, series.times(), count);
      add(digest, series.values(), places);
      add(digest, series.variances(), places);
      digest.update(series.withheld().get(0, places).toByteArray());
      // The times are those since the first date, so that one fixes them all.
      Arrays.stream(series.timestamps())
          .limit(1)
          .forEach(first -> digest.update(Long.toString(first).getBytes(UTF_8)));
    }
    return Digests.finish(digest);
  }

  /** Rows after the time {@code end} may be added, as observations may. */
  private static String digest(List<ForcingTable> tables, double end) {
    MessageDigest digest = Digests.start();
    for (ForcingTable table : tables) {
      for (int row = 0; row < table.times().length && table.times()[row] <= end; row++) {
        add(digest, new double[] {table.times()[row]}, 1);
        add(digest, table.rows()[row], Integer.MAX_VALUE);
      }
    }
    return Digests.finish(digest);
  }

  private static void add(MessageDigest digest, double[] numbers, int most) {
    int count = Math.min(most, numbers.length);
    ByteBuffer chunk = ByteBuffer.allocate(Double.BYTES * Math.min(count, 1 << 13));
    for (int at = 0; at < count; at += 1 << 13) {
      int length = Math.min(1 << 13, count - at);
      chunk.asDoubleBuffer().put(numbers, at, length);
      digest.update(chunk.array(), 0, length * Double.BYTES);
    }
  }
}
