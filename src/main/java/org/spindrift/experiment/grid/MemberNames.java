package org.spindrift.experiment.grid;

import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.spindrift.io.files.Location;

/** The order of member files, and the gaps in their numbers. */
final class MemberNames {
  private static final Pattern NUMBER = Pattern.compile("[0-9]+");
  private static final int DIGITS = 18;

  private MemberNames() {}

  /** By name, with mem2 before mem10. */
  static List<Location> sorted(List<Location> files) {
    IdentityHashMap<Location, String> keys = new IdentityHashMap<>();
    for (Location file : files) {
      keys.put(
          file,
          NUMBER
              .matcher(file.fullPath())
              .replaceAll(number -> StringUtils.leftPad(number.group(), DIGITS, '0')));
    }
    return files.stream().sorted(Comparator.comparing(keys::get)).toList();
  }

  /**
   * The first name that sorted names skip, if they differ only in a number that mostly counts in
   * ones. Dates and other long numbers are no such count.
   */
  static Optional<String> firstGap(List<String> names) {
    String first = names.get(0);
    int at = StringUtils.indexOfDifference(names.toArray(String[]::new));
    if (at < 0) {
      return Optional.empty();
    }
    while (at > 0 && Character.isDigit(first.charAt(at - 1))) {
      at--;
    }
    String prefix = first.substring(0, at);
    String suffix = first.substring(at).replaceFirst("^[0-9]+", "");
    Pattern form = Pattern.compile(Pattern.quote(prefix) + "[0-9]{1,5}" + Pattern.quote(suffix));
    if (!names.stream().allMatch(form.asMatchPredicate())) {
      return Optional.empty();
    }
    List<String> digits =
        names.stream()
            .map(name -> name.substring(prefix.length(), name.length() - suffix.length()))
            .toList();
    int[] numbers = digits.stream().mapToInt(Integer::parseInt).toArray();
    int[] gaps =
        IntStream.range(1, numbers.length).filter(k -> numbers[k] > numbers[k - 1] + 1).toArray();
    if (gaps.length == 0 || 2 * gaps.length > numbers.length) {
      return Optional.empty();
    }
    int before = gaps[0] - 1;
    String number =
        StringUtils.leftPad(String.valueOf(numbers[before] + 1), digits.get(before).length(), '0');
    return Optional.of(prefix + number + suffix);
  }
}
