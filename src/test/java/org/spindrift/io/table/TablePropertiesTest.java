package org.spindrift.io.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.BeforeProperty;
import org.spindrift.Cli;
import org.spindrift.io.files.Location;
import org.spindrift.settings.InputException;
import org.spindrift.settings.TextValues;

class TablePropertiesTest {
  private static final TableRequest ANY =
      new TableRequest(
          new TableRequest.Dialect(null, null, null, null, null, 0, null, null),
          new TableRequest.Time(null, TimeFormat.Keyword.AUTO, null),
          List.of(),
          List.of(),
          new TableRequest.Missing(List.of(), List.of(), true),
          new TableRequest.Errors(List.of(), false),
          new TableRequest.Quality(List.of(), List.of(), 0, 0),
          List.of());

  private Path folder;

  @BeforeProperty
  void makeFolder() throws IOException {
    folder = Files.createTempDirectory("tables");
  }

  @AfterProperty
  void removeFolder() {
    Location.of(folder.toString()).delete();
  }

  private Readings read(String text) {
    return ObservationTableReader.read(
        List.of(Location.of(Cli.write(folder.resolve("y.csv"), text).toString())), ANY);
  }

  private static String pick(Random random, String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  /** The longest tables span several buffers, so that rows break at every kind of place. */
  @Property(seed = "1", tries = 20)
  void anyWayOfWritingGivesJavasNumbersAndDates(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 5000) int rows) {
    Random random = new Random(seed);
    String separator = pick(random, ",", ";", "\t", "  ", " , ");
    String end = pick(random, "\n", "\r\n", "\r");
    String mark = separator.contains(",") ? "." : pick(random, ".", ",");
    DateTimeFormatter format =
        DateTimeFormatter.ofPattern(
                pick(
                    random,
                    "uuuu-MM-dd'T'HH:mm:ssXXX",
                    "uuuu-M-d H:m:s",
                    "uuuuMMddHHmmss",
                    "d-MMM-uuuu'T'HH:mm:ss"),
                Locale.ENGLISH)
            .withZone(ZoneOffset.UTC);
    StringBuilder text =
        new StringBuilder(
            pick(random, "", "A title" + end, "# note" + end + end)
                + "time"
                + separator
                + "y"
                + end);
    long[] times = new long[rows];
    double[] values = new double[rows];
    for (int row = 0; row < rows; row++) {
      times[row] = 1_000_000L * random.nextInt();
      String number =
          String.format(
              Locale.ROOT,
              pick(random, "%.1f", "%.6f", "%.14e", "%s", "%.0f", "%.20f"),
              random.nextGaussian() * Math.pow(10, random.nextInt(60) - 30));
      values[row] = Double.parseDouble(number);
      String quote = pick(random, "", "\"");
      text.append(format.format(Instant.ofEpochSecond(times[row] / 1_000_000)))
          .append(separator)
          .append(quote)
          .append(number.replace(".", mark))
          .append(quote)
          .append(end)
          .append(pick(random, "", "", "", end, "# note" + end));
    }
    Readings read = read(text.toString());
    assertThat(read.times()).isEqualTo(times);
    assertThat(read.values()).isEqualTo(values);
    assertThat(read.origin().place().apply(rows - 1))
        .endsWith(":" + text.toString().replaceAll("(# note|[\r\n])++$", "").lines().count());
  }

  @Property(seed = "2", tries = 100)
  void sortingKeepsEachDistinctRowOnceAndInOrder(@ForAll long seed) {
    Random random = new Random(seed);
    List<Integer> rows = random.ints(1 + random.nextInt(60), 0, 100).boxed().toList();
    Readings read =
        read(
            rows.stream()
                .map(row -> row / 5 + "," + row % 5)
                .collect(Collectors.joining("\n", "time,y\n", "")));
    SortedReadings sorted =
        SortedReadings.byGroup(read, time -> true, SortedReadings.Duplicates.DROP).get(0);
    assertThat(
            IntStream.range(0, sorted.size())
                .mapToObj(
                    i ->
                        (int)
                            (5 * TextValues.numberOf(sorted.times()[i])
                                + read.values()[sorted.cells()[i]])))
        .containsExactlyElementsOf(new TreeSet<>(rows));
  }

  @Property(seed = "3", tries = 4000)
  void damagedTextEndsInAResultOrARefusal(@ForAll long seed) {
    Random random = new Random(seed);
    StringBuilder text =
        new StringBuilder(
            pick(
                random,
                "time,y\ns,m\n1,2.5\n2,\"3\"\n",
                "# a\r\nTime;y\r\n13/04/2020 4:10 PM;1.234,5\r\n",
                "time y\n2020-03-04 00:05:00.5+01:00 1e3\n20200305T0005Z MM\n",
                "1\n2\n",
                ",time,y\n0,1,2.5\n1,2,3\nTotal,3,5.5\n\n,5.5\nSource: \"Mar\" 2020\n",
                "\"y\"\n\"1\" 2\n\"2\" 3\n\"3\" 5\n(3 rows)\n",
                ",0\n2020-03-04 00:05,1\n2020-03-05 00:05,#N/A\nmean,1\n",
                "time\ty\n202003041200\t1\n"));
    for (int edits = 1 + random.nextInt(5); edits > 0; edits--) {
      int at = random.nextInt(text.length() + 1);
      text.replace(
          at,
          at + random.nextInt(3),
          pick(
              random,
              "",
              "\"",
              ",",
              ";",
              " ",
              "\t",
              "\n",
              "\r",
              "#",
              "-",
              ".",
              ":",
              "/",
              "0",
              "99999999999",
              "e",
              "T",
              "\0",
              "é",
              "\uFEFF",
              "time",
              "Mar"));
    }
    try {
      assertThat(Arrays.stream(read(text.toString()).values()).noneMatch(Double::isInfinite))
          .isTrue();
    } catch (InputException e) {
      assertThat(e.getMessage()).contains("y.csv").doesNotContain("\n");
    }
  }
}
