package org.spindrift.experiment.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.spindrift.experiment.Execution;
import org.spindrift.experiment.Series;
import org.spindrift.experiment.Study;
import org.spindrift.experiment.settings.Canon;

/**
 * SHA-256 digests of an experiment's settings, and of its first {@code cycles} rows of
 * observations.
 */
public record Fingerprint(int cycles, String settings, String observations)
    implements Serializable {
  /** Takes the fingerprints of a study's points, and digests a series that they share once. */
  static final class Taker {
    private final Map<List<Object>, String> series = new HashMap<>();

    Fingerprint of(Study.Point point, int cycles) {
      MessageDigest digest = sha256();
      decisive(point.canon())
          .forEach((key, value) -> digest.update((key + "=" + value + "\n").getBytes(UTF_8)));
      String observations =
          point.experiment().schedule() instanceof Series rows
              ? series.computeIfAbsent(List.of(rows, cycles), key -> digest(rows, cycles))
              : "";
      return new Fingerprint(cycles, HexFormat.of().formatHex(digest.digest()), observations);
    }
  }

  /** The settings that decide results. */
  static SortedMap<String, String> decisive(SortedMap<String, String> canon) {
    SortedMap<String, String> kept = new TreeMap<>(canon);
    kept.keySet()
        .removeIf(key -> Execution.KEYS.stream().anyMatch(free -> Canon.isWithin(key, free)));
    return kept;
  }

  private static String digest(Series series, int cycles) {
    MessageDigest digest = sha256();
    ByteBuffer row = ByteBuffer.allocate(Double.BYTES * (2 + series.width()));
    for (int i = 0; i < Math.min(cycles, series.cycles()); i++) {
      row.clear()
          .putDouble(series.times()[i])
          .putLong(series.timestamps().length == 0 ? 0 : series.timestamps()[i]);
      row.asDoubleBuffer().put(series.row(i + 1));
      digest.update(row.array());
    }
    return HexFormat.of().formatHex(digest.digest());
  }

  private static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }
  }
}
