package org.spindrift.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.LongStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.spindrift.experiment.DenseSeries;

/** The tables that pandas, openpyxl, XlsxWriter and pyarrow wrote by formats/make.py. */
final class FormatSamples {
  private static final Path FOLDER = Path.of("src/test/resources/formats").toAbsolutePath();

  private FormatSamples() {}

  static String file(String name) {
    return "file = \"%s\"\n".formatted(FOLDER.resolve(name));
  }

  static byte[] bytes(String name) throws IOException {
    return Files.readAllBytes(FOLDER.resolve(name));
  }

  static void assertIsTheTable(DenseSeries series) {
    long first = Observed.micros("2021-03-01T00:00:00Z");
    assertThat(series.timestamps())
        .containsExactly(LongStream.range(0, 5).map(h -> first + h * 3_600_000_000L).toArray());
    assertThat(series.values()).containsExactly(10.1, 11.25, Double.NaN, 13, 14.125);
  }

  static byte[] zip(Map<String, byte[]> entries) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (ZipOutputStream out = new ZipOutputStream(packed)) {
      for (Map.Entry<String, byte[]> entry : new TreeMap<>(entries).entrySet()) {
        out.putNextEntry(new ZipEntry(entry.getKey()));
        out.write(entry.getValue());
      }
    }
    return packed.toByteArray();
  }

  /** A workbook with a text replaced in all its parts. */
  static byte[] edited(String name, String from, String to) throws IOException {
    Map<String, byte[]> parts = new TreeMap<>();
    try (ZipInputStream in = new ZipInputStream(Files.newInputStream(FOLDER.resolve(name)))) {
      for (ZipEntry part = in.getNextEntry(); part != null; part = in.getNextEntry()) {
        String text = new String(in.readAllBytes(), UTF_8);
        parts.put(part.getName(), text.replace(from, to).getBytes(UTF_8));
      }
    }
    return zip(parts);
  }
}
