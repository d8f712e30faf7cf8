package org.spindrift.io.grid;

import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;

/**
 * What the values of a variable of flags mean (CF 3.5).
 *
 * @param words empty if it has no flag_meanings
 * @param values its flag_values, or none
 * @param masks its flag_masks, or none
 * @param bits those of its type, since a signed attribute may describe unsigned flags
 */
public record FlagMeanings(List<String> words, double[] values, double[] masks, long bits) {
  static FlagMeanings of(NetcdfVariable variable) {
    return new FlagMeanings(
        variable.words("flag_meanings"),
        variable.attribute("flag_values").numbers(),
        variable.attribute("flag_masks").numbers(),
        -1L >>> (Long.SIZE - Byte.SIZE * variable.type().bytes));
  }

  /** Whether there are words, and a value or a mask for each. */
  public boolean isComplete() {
    return !words.isEmpty()
        && values.length + masks.length > 0
        && IntStream.of(values.length, masks.length).allMatch(n -> n == 0 || n == words.size());
  }

  /** The words that hold for a value. */
  public List<String> of(double flag) {
    return IntStream.range(0, isComplete() ? words.size() : 0)
        .filter(i -> holds(i, flag))
        .mapToObj(words::get)
        .toList();
  }

  /** Whether a value has the meaning of this word, in any case. None has that of an unknown one. */
  public DoublePredicate meaning(String word) {
    return IntStream.range(0, isComplete() ? words.size() : 0)
        .filter(i -> words.get(i).equalsIgnoreCase(word))
        .<DoublePredicate>mapToObj(i -> flag -> holds(i, flag))
        .reduce(DoublePredicate::or)
        .orElse(flag -> false);
  }

  public boolean has(String word) {
    return isComplete() && words.stream().anyMatch(word::equalsIgnoreCase);
  }

  private boolean holds(int index, double flag) {
    if (flag != Math.rint(flag)) {
      return masks.length == 0 && (float) flag == (float) values[index];
    }
    long set = (long) flag & bits & (masks.length == 0 ? -1L : (long) masks[index]);
    return values.length == 0 ? set != 0 : set == ((long) values[index] & bits);
  }
}
