package org.spindrift.run.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.codec.binary.Hex;
import org.apache.commons.codec.digest.DigestUtils;
import org.spindrift.experiment.Execution;
import org.spindrift.experiment.ForcingTable;
import org.spindrift.experiment.Study;
import org.spindrift.experiment.data.ObservationSeries;
import org.spindrift.experiment.data.Schedule;
import org.spindrift.experiment.data.SeriesGroups;
import org.spindrift.observation.ObservedValues;
import org.spindrift.run.store.LedgerEntry.Fingerprint;
import org.spindrift.settings.CanonicalText;

/**
 * Takes the SHA-256 digests of a point's settings, and of its data as ledgers without a {@link
 * CheckpointHistory} have them. A series that points share is digested once.
 */
final class InputDigests {
  private final Map<List<Object>, String> known = new HashMap<>();

  /** Format version 1 digested a full row for each cycle, with NaN for what is missing. */
  private enum Encoding {
    BATCHES,
    ROWS,
    ROWS_AND_VARIANCES
  }

  static String settings(Study.Point point) {
    Digest settings = new Digest();
    decisive(point.settings()).forEach((key, value) -> settings.add(key + "=" + value + "\n"));
    return settings.finish();
  }

  /** Whether a point's forcing is what a stored fingerprint was taken of. */
  static boolean matchesForcing(Study.Point point, Fingerprint stored) {
    Schedule schedule = point.experiment().schedule();
    double end = schedule.time(Math.min(stored.cycles(), schedule.cycles()));
    return digest(point.forcing(), end).equals(stored.forcing());
  }

  /** Whether these observations are the ones that a stored fingerprint was taken of. */
  boolean matches(Schedule schedule, Fingerprint stored, int version) {
    // Version 1 digested variances if a sensor had a column of them, even one without values.
    return (version > 1
            ? Stream.of(Encoding.BATCHES)
            : Stream.of(Encoding.ROWS, Encoding.ROWS_AND_VARIANCES))
        .anyMatch(
            each -> observations(schedule, stored.cycles(), each).equals(stored.observations()));
  }

  private String observations(Schedule schedule, int cycles, Encoding encoding) {
    List<Object> key = List.of(schedule, cycles, encoding);
    return schedule.series().isEmpty()
        ? ""
        : known.computeIfAbsent(key, absent -> digest(schedule, cycles, encoding));
  }

  /** The settings that decide results. */
  static SortedMap<String, String> decisive(SortedMap<String, String> settings) {
    SortedMap<String, String> kept = new TreeMap<>(settings);
    Execution.KEYS.forEach(
        free -> kept.keySet().removeIf(key -> CanonicalText.isWithin(key, free)));
    return kept;
  }

  /** How many of a series' cycles a fingerprint covers. Groups cannot grow, so all of theirs. */
  static int coveredCycles(Schedule schedule, ObservationSeries series, int cycles) {
    return schedule instanceof SeriesGroups ? series.cycles() : Math.min(cycles, series.cycles());
  }

  private static String digest(Schedule schedule, int cycles, Encoding encoding) {
    Digest digest = new Digest();
    if (schedule instanceof SeriesGroups groups) {
      groups.names().forEach(name -> digest.add(name + "\n"));
    }
    for (ObservationSeries series : schedule.series()) {
      int count = coveredCycles(schedule, series, cycles);
      for (int cycle = 1; cycle <= count; cycle++) {
        digest.add(series.time(cycle));
      }
      if (encoding == Encoding.BATCHES) {
        addBatches(digest, series, count);
      } else {
        addRows(digest, series, count, encoding == Encoding.ROWS_AND_VARIANCES);
      }
      if (series.isDated()) {
        // Times count from the first date, so that one fixes all the others.
        digest.add(Long.toString(series.timestamps()[0]));
      }
    }
    return digest.finish();
  }

  private static void addBatches(Digest digest, ObservationSeries series, int cycles) {
    for (int cycle = 1; cycle <= cycles; cycle++) {
      ObservedValues batch = series.observed(cycle);
      digest.withRoom().putInt(batch.values().length);
      for (int i = 0; i < batch.values().length; i++) {
        digest
            .withRoom()
            .putInt(batch.withheld().get(i) ? ~batch.entries()[i] : batch.entries()[i]);
      }
      digest.add(batch.values());
      digest.add(batch.variances());
    }
  }

  private static void addRows(
      Digest digest, ObservationSeries series, int cycles, boolean withVariances) {
    double[] row = new double[series.width()];
    for (int pass = 0; pass < (withVariances ? 2 : 1); pass++) {
      for (int cycle = 1; cycle <= cycles; cycle++) {
        ObservedValues batch = series.observed(cycle);
        double[] numbers = pass == 0 ? batch.values() : batch.variances();
        Arrays.fill(row, Double.NaN);
        for (int i = 0; i < numbers.length; i++) {
          row[batch.entries()[i]] = numbers[i];
        }
        digest.add(row);
      }
    }
    BitSet withheld = new BitSet();
    // Version 1 could not hold a series whose indices overflow.
    for (int cycle = 1; cycle <= Math.min(cycles, Integer.MAX_VALUE / series.width()); cycle++) {
      ObservedValues batch = series.observed(cycle);
      int first = (cycle - 1) * series.width();
      batch.withheld().stream().forEach(i -> withheld.set(first + batch.entries()[i]));
    }
    digest.add(withheld.toByteArray());
  }

  /** Rows after the time {@code end} may be added, as observations may. */
  private static String digest(List<ForcingTable> tables, double end) {
    Digest digest = new Digest();
    for (ForcingTable table : tables) {
      for (int row = 0; row < table.times().length && table.times()[row] <= end; row++) {
        digest.add(table.times()[row]);
        digest.add(table.rows()[row]);
      }
    }
    return digest.finish();
  }

  /** A buffered SHA-256 digest of big-endian numbers and of UTF-8 text. */
  private static final class Digest {
    private final MessageDigest digest = DigestUtils.getSha256Digest();
    private final ByteBuffer buffer = ByteBuffer.allocate(1 << 12);

    void add(double... numbers) {
      for (double number : numbers) {
        withRoom().putDouble(number);
      }
    }

    void add(String text) {
      add(text.getBytes(UTF_8));
    }

    void add(byte[] bytes) {
      flush();
      digest.update(bytes);
    }

    String finish() {
      flush();
      return Hex.encodeHexString(digest.digest());
    }

    ByteBuffer withRoom() {
      if (buffer.remaining() < Double.BYTES) {
        flush();
      }
      return buffer;
    }

    private void flush() {
      digest.update(buffer.flip());
      buffer.clear();
    }
  }
}
