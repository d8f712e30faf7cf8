package org.spindrift.run.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.codec.binary.Hex;
import org.apache.commons.codec.digest.DigestUtils;
import org.spindrift.experiment.Execution;
import org.spindrift.experiment.ForcingTable;
import org.spindrift.experiment.Study;
import org.spindrift.experiment.data.ObservationSeries;
import org.spindrift.experiment.data.Schedule;
import org.spindrift.experiment.data.SeriesGroups;
import org.spindrift.io.Manifest;
import org.spindrift.observation.ObservedValues;
import org.spindrift.settings.CanonicalText;

/**
 * SHA-256 digests of an experiment's settings, and of the observations and the forcing of its first
 * {@code cycles} cycles.
 *
 * @param version of the stored format, which decides how cycles are counted and digested
 */
public record Fingerprint(
    int version, int cycles, String settings, String observations, String forcing)
    implements Serializable {

  /** Computes the fingerprints of a study's points, and digests a series that they share once. */
  static final class Cache {
    private final Map<List<Object>, String> observations = new HashMap<>();

    Fingerprint of(Study.Point point, int cycles) {
      Digest settings = new Digest();
      decisive(point.settings()).forEach((key, value) -> settings.add(key + "=" + value + "\n"));
      Schedule schedule = point.experiment().schedule();
      return new Fingerprint(
          Manifest.FORMAT_VERSION,
          cycles,
          settings.finish(),
          schedule.series().isEmpty()
              ? ""
              : observations.computeIfAbsent(
                  List.of(schedule, cycles),
                  key -> digest(schedule, cycles, Fingerprint::addBatches)),
          digest(point.forcing(), schedule.time(Math.min(cycles, schedule.cycles()))));
    }

    /** Whether these observations are the ones that a stored fingerprint was taken of. */
    boolean hasObservations(Study.Point point, Fingerprint stored) {
      if (stored.version > 1 || stored.observations.isEmpty()) {
        return of(point, stored.cycles).observations.equals(stored.observations);
      }
      // Version 1 digested variances if a sensor had a column of them, even one without values.
      Schedule schedule = point.experiment().schedule();
      return Stream.of(false, true)
          .map(
              withVariances ->
                  observations.computeIfAbsent(
                      List.of(schedule, stored.cycles, withVariances),
                      key -> digest(schedule, stored.cycles, new DenseRows(withVariances))))
          .anyMatch(stored.observations::equals);
    }
  }

  /** The settings that decide results. */
  static SortedMap<String, String> decisive(SortedMap<String, String> settings) {
    SortedMap<String, String> kept = new TreeMap<>(settings);
    kept.keySet()
        .removeIf(
            key -> Execution.KEYS.stream().anyMatch(free -> CanonicalText.isWithin(key, free)));
    return kept;
  }

  /** How many of a series' cycles a fingerprint covers. Groups cannot grow, so all of theirs. */
  static int coveredCycles(Schedule schedule, ObservationSeries series, int cycles) {
    return schedule instanceof SeriesGroups ? series.cycles() : Math.min(cycles, series.cycles());
  }

  /** Adds the values of a series' first cycles to a digest. */
  private interface ValueEncoding {
    void add(Digest digest, ObservationSeries series, int cycles);
  }

  private static String digest(Schedule schedule, int cycles, ValueEncoding values) {
    Digest digest = new Digest();
    if (schedule instanceof SeriesGroups groups) {
      groups.names().forEach(name -> digest.add(name + "\n"));
    }
    for (ObservationSeries series : schedule.series()) {
      int count = coveredCycles(schedule, series, cycles);
      for (int cycle = 1; cycle <= count; cycle++) {
        digest.add(series.time(cycle));
      }
      values.add(digest, series, count);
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
      digest.addInt(batch.values().length);
      for (int i = 0; i < batch.values().length; i++) {
        digest.addInt(batch.withheld().get(i) ? ~batch.entries()[i] : batch.entries()[i]);
      }
      digest.add(batch.values());
      digest.add(batch.variances());
    }
  }

  /** Version 1's encoding: a full row for each cycle, with NaN for what is missing. */
  private record DenseRows(boolean withVariances) implements ValueEncoding {
    @Override
    public void add(Digest digest, ObservationSeries series, int cycles) {
      addRows(digest, series, cycles, ObservedValues::values);
      if (withVariances) {
        addRows(digest, series, cycles, ObservedValues::variances);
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

    private static void addRows(
        Digest digest,
        ObservationSeries series,
        int cycles,
        Function<ObservedValues, double[]> part) {
      double[] row = new double[series.width()];
      for (int cycle = 1; cycle <= cycles; cycle++) {
        ObservedValues batch = series.observed(cycle);
        double[] numbers = part.apply(batch);
        Arrays.fill(row, Double.NaN);
        for (int i = 0; i < numbers.length; i++) {
          row[batch.entries()[i]] = numbers[i];
        }
        digest.add(row);
      }
    }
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

  void write(DataOutputStream out) throws IOException {
    out.writeInt(cycles);
    out.writeUTF(settings);
    out.writeUTF(observations);
    out.writeUTF(forcing);
  }

  static Fingerprint read(DataInputStream in, int version) throws IOException {
    return new Fingerprint(version, in.readInt(), in.readUTF(), in.readUTF(), in.readUTF());
  }

  /** A buffered SHA-256 digest of big-endian numbers and of UTF-8 text. */
  private static final class Digest {
    private final MessageDigest digest = DigestUtils.getSha256Digest();
    private final ByteBuffer buffer = ByteBuffer.allocate(1 << 12);

    void addInt(int number) {
      withRoom().putInt(number);
    }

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

    private ByteBuffer withRoom() {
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
