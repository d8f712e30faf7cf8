package org.spindrift.experiment.grid;

import static org.spindrift.settings.TextValues.quoted;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoublePredicate;
import org.spindrift.io.grid.FlagMeanings;
import org.spindrift.io.grid.GridVariable;
import org.spindrift.settings.Section;

/**
 * Which values of a mask keep a cell, where mask-values does not say. Those that flag_meanings does
 * not decide keep it unless they are 0.
 *
 * @param isOfLand whether the land is kept, and not the water
 */
record MaskMeanings(FlagMeanings flags, boolean isOfLand) {
  private static final String WATER = "sea|ocean|water";
  private static final String LAND = "land";
  private static final String USABLE = "valid|good|clear|unmasked|inside|keep|active|wet";
  private static final String UNUSABLE =
      "invalid|bad|clouds?|cloudy|masked|outside|missing|inactive|excluded|nodata";
  private static final String NEGATION = "(no|not|non)_(.*)|(.*)_free";

  /** {@code mask} is a frame of the mask of {@code main}. */
  static DoublePredicate keeps(
      Section section, FlagMeanings flags, double[] mask, GridVariable main) {
    DoublePredicate isNotZero = flag -> flag != 0 && !Double.isNaN(flag);
    if (!flags.isComplete()) {
      if (!flags.words().isEmpty()) {
        section.warn(
            "mask",
            "has flag_meanings that match no flag_values or flag_masks, so all cells but those of 0"
                + " are kept; set mask-values");
      }
      return isNotZero;
    }
    MaskMeanings water = new MaskMeanings(flags, false);
    MaskMeanings land = new MaskMeanings(flags, true);
    DoublePredicate keeps = water.predicate();
    if (water.differs(land.predicate(), mask) && isOfLand(main, mask, keeps)) {
      keeps = land.predicate();
    }
    if (differ(keeps, isNotZero, mask)) {
      DoublePredicate chosen = keeps;
      List<String> dropped =
          Arrays.stream(mask)
              .distinct()
              .filter(chosen.negate())
              .boxed()
              .flatMap(flag -> flags.of(flag).stream())
              .distinct()
              .map(word -> quoted(word))
              .toList();
      section.warn(
          "mask",
          "is read by its flag_meanings, and leaves out the cells that are %s; set mask-values to"
              + " the meanings to keep",
          dropped.isEmpty() ? "missing" : String.join(" or ", dropped));
    }
    return keeps;
  }

  private boolean differs(DoublePredicate other, double[] mask) {
    return differ(predicate(), other, mask);
  }

  private static boolean differ(DoublePredicate first, DoublePredicate second, double[] mask) {
    return Arrays.stream(mask).anyMatch(flag -> first.test(flag) != second.test(flag));
  }

  /** By its name, or since it has no value on the water. */
  private static boolean isOfLand(GridVariable main, double[] mask, DoublePredicate isWater) {
    String name = main.request().variable().toLowerCase(Locale.ROOT);
    if (name.matches(".*(soil|ndvi).*|(.*/)?(lst|lai|swvl\\d|stl\\d|sm)")) {
      return true;
    }
    BitSet present = main.nonMissing();
    return !present.isEmpty()
        && present.stream().noneMatch(place -> isWater.test(mask[place % mask.length]));
  }

  private DoublePredicate predicate() {
    Map<Double, Boolean> known = new HashMap<>();
    return flag -> !Double.isNaN(flag) && known.computeIfAbsent(flag, this::keeps);
  }

  private boolean keeps(double flag) {
    List<Integer> votes = flags.of(flag).stream().map(this::vote).toList();
    if (votes.contains(-1) || votes.contains(1)) {
      return !votes.contains(-1);
    }
    // Where the flags only give reasons to leave a cell out, 0 is the lack of any.
    List<Integer> possible = flags.words().stream().map(this::vote).toList();
    return flag != 0 || (possible.contains(-1) && !possible.contains(1));
  }

  /** 1 if a meaning keeps a cell, -1 if it leaves it out, and 0 if it says nothing on that. */
  private int vote(String meaning) {
    String words = meaning.toLowerCase(Locale.ROOT).replace('-', '_');
    if (words.equals("no_data")) {
      return -1;
    }
    if (words.matches(NEGATION)) {
      return -vote(words.replaceFirst(NEGATION, "$2$3"));
    }
    if (contains(words, UNUSABLE)) {
      return -1;
    }
    if (contains(words, LAND) != contains(words, WATER) && !contains(words, "ice")) {
      return contains(words, LAND) == isOfLand ? 1 : -1;
    }
    return contains(words, USABLE) ? 1 : 0;
  }

  private static boolean contains(String words, String choices) {
    return words.matches("(.*_)?(" + choices + ")(_.*)?");
  }
}
