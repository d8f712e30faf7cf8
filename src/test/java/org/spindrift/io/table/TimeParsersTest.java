package org.spindrift.io.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Texts that are put together at random from the parts of times and of patterns. */
class TimeParsersTest {
  private static final List<String> TIME_PARTS =
      List.of("2021|0000|9999|10|31|02|3|24|69|Mar|Q|M|T|Z|pm|-|-|/|.|:| | |+".split("[|]"));
  private static final List<String> PATTERN_PARTS =
      List.of("yyyy|yy|MM|dd|HH|D|p|[|]|'|X|V|S|e|%Y|%y|%m|%d|%f|%z|%b|%|-| |$|\\".split("[|]"));

  private static String join(List<String> parts, Random random) {
    return random
        .ints(1 + random.nextInt(9), 0, parts.size())
        .mapToObj(parts::get)
        .collect(Collectors.joining());
  }

  @Test
  void anyTextGivesADateOrNoneOrAReason() {
    Random random = new Random(1);
    int dates = 0;
    for (int i = 0; i < 30_000; i++) {
      DateParser parser = new DateParser(ZoneId.of("Europe/Paris"));
      parser.isJoined = random.nextBoolean();
      parser.isYearFirst = random.nextBoolean();
      String text = join(TIME_PARTS, random);
      try {
        parser.parseTimeOfDay(Cell.of(text));
        long time =
            TimeFormat.of(join(PATTERN_PARTS, random)).orElse(null) instanceof DatePattern pattern
                ? pattern.parse(text, parser)
                : parser.parse(Cell.of(text));
        if (time != DateParser.NONE) {
          dates++;
          assertThat(RepeatedHour.firstPass(time))
              .isBetween(
                  Observed.micros("-0001-12-30T00:00:00Z"),
                  Observed.micros("+10000-01-03T00:00:00Z"));
        }
      } catch (DateTimeException e) {
        assertThat(e).hasMessageContaining("where the clocks change");
      }
    }
    assertThat(dates).isPositive();
  }
}
