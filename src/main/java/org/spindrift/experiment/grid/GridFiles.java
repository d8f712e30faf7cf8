package org.spindrift.experiment.grid;

import static org.spindrift.settings.TextValues.quoted;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import org.spindrift.io.files.InputFiles;
import org.spindrift.io.files.Location;
import org.spindrift.io.grid.CoordinateNames;
import org.spindrift.io.grid.FlagMeanings;
import org.spindrift.io.grid.GridVariable;
import org.spindrift.io.grid.LatLonBox;
import org.spindrift.settings.InputException;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;
import org.spindrift.settings.TextValues;

/**
 * The NetCDF files that a section names, and the box to read from them.
 *
 * @param allowsMembers whether a variable may have a member dimension, whose first index is read
 */
public record GridFiles(
    Section section, List<Location> files, Optional<LatLonBox> box, boolean allowsMembers) {
  static final Key BOX =
      Key.optional(
          "box", "the whole grid", "{ south, north, west, east } in degrees: the part to read");
  static final Key MASK =
      Key.optional("mask", "a variable that is 0 or missing in the cells to leave out");
  static final Key MASK_VALUES =
      Key.optional(
          "mask-values",
          "all but 0",
          "the mask's values, or its flag_meanings, in the cells to keep");

  /** A sensor has the table's key of this name. */
  static final Key TIME = Key.optional("time", "as found", "the variable of valid times");

  static final List<Key> COORDINATE_KEYS =
      List.of(
          Key.optional("latitude", "as found", "the NetCDF variable of latitudes"),
          Key.optional("longitude", "as found", "the NetCDF variable of longitudes"),
          Key.optional("depth", "as found", "the NetCDF variable of depths, heights or pressures"));

  /** The keys of a sensor that reads NetCDF files. */
  public static final List<Key> SENSOR_KEYS =
      Key.concat(
          List.of(
              Key.optional("variable", "the variable to read, if the files are NetCDF"),
              MASK,
              MASK_VALUES,
              BOX,
              Key.optional(
                  "withhold-patches",
                  "withhold cloud-shaped patches of values, and score against them")),
          COORDINATE_KEYS);

  public static final List<Key> BOX_KEYS =
      List.of(
          Key.of("south", "-90", "the southern latitude"),
          Key.of("north", "90", "the northern latitude"),
          Key.required(
              "west", "the western longitude; without west and east, the box has all longitudes"),
          Key.required("east", "the eastern longitude, reached by going east from west"));

  public static GridFiles of(Section section, Location experimentFile) {
    return new GridFiles(section, InputFiles.of(experimentFile, section), box(section), false);
  }

  GridFiles withMembers() {
    return new GridFiles(section, files, box, true);
  }

  /** One of the files that a section names. */
  public static GridFiles ofOne(Section section, Location file) {
    return new GridFiles(section, List.of(file), box(section), false);
  }

  GridFiles firstFile() {
    return new GridFiles(section, files.subList(0, 1), box, allowsMembers);
  }

  static Optional<LatLonBox> box(Section section) {
    if (!section.has("box")) {
      return Optional.empty();
    }
    Section box = section.child("box").allow(BOX_KEYS);
    double south = box.within("south", -90, 90);
    boolean isBand = !box.has("west") && !box.has("east");
    return Optional.of(
        new LatLonBox(
            south,
            box.within("north", south, 90),
            isBand ? -180 : box.within("west", -360, 360),
            isBand ? 180 : box.within("east", -360, 720)));
  }

  /** The coordinates that a section names. Of a table's several columns of time, the first. */
  public static CoordinateNames coordinates(Section section) {
    UnaryOperator<String> name = key -> section.has(key) ? section.text(key) : "";
    return new CoordinateNames(
        section.has("time") ? section.texts("time").stream().findFirst().orElse("") : "",
        name.apply("latitude"),
        name.apply("longitude"),
        name.apply("depth"));
  }

  /** The variable that a key names. */
  public GridVariable field(String key) {
    return field(section, key, section.text(key));
  }

  public GridVariable field(Section owner, String key, String variable) {
    boolean wantsDates =
        !section.has("time-format")
            || section.oneOf("time-format", List.of("auto", "number")).equals("auto");
    section.expect(
        !section.has("time") || section.texts("time").size() == 1, "time", "one variable");
    try {
      return GridVariable.open(
          files,
          new GridVariable.Request(variable, box, wantsDates, coordinates(section), allowsMembers));
    } catch (InputException e) {
      throw owner.error(key, "cannot be read: " + e.getMessage());
    }
  }

  /**
   * A mask, flags or errors: a variable on the grid of {@code main}, with its levels or with none.
   */
  public GridVariable companion(Section owner, String key, GridVariable main) {
    GridVariable field = field(owner, key, owner.text(key));
    boolean fits =
        field.hasGridOf(main) || (field.mesh().matches(main.mesh()) && field.levels().count() == 1);
    String name = quoted(main.request().variable());
    owner.require(fits, key, "is not on the grid of %s; name a variable that is", name);
    return field;
  }

  /** The indices in a frame of {@code main} that the mask keeps: all, if there is no mask. */
  public IntPredicate mask(GridVariable main) {
    if (!section.has("mask")) {
      section.forbid(List.of("mask-values"), "has no use without mask; name the mask's variable");
      return place -> true;
    }
    GridVariable mask = companion(section, "mask", main);
    double[] flags = mask.frame(0);
    DoublePredicate keeps =
        section.has("mask-values")
            ? oneOf(section, "mask-values", mask.flags())
            : MaskMeanings.keeps(section, mask.flags(), flags, main);
    return place -> keeps.test(flags[place % flags.length]);
  }

  /** Whether a flag is among a key's numbers, or has one of the meanings that it lists. */
  public static DoublePredicate oneOf(Section section, String key, FlagMeanings flags) {
    List<String> texts = section.texts(key);
    DoublePredicate isListed = among(texts.stream().mapToDouble(TextValues::number).toArray());
    for (String word : texts) {
      if (Double.isNaN(TextValues.number(word))) {
        section.expect(
            flags.has(word),
            key,
            flags.isComplete()
                ? "numbers, or some of the flag_meanings " + flags.words()
                : "numbers, since the variable has no flag_meanings with flag_values or"
                    + " flag_masks");
        isListed = isListed.or(flags.meaning(word));
      }
    }
    return isListed;
  }

  /** Whether a value is among a key's numbers, which a file may have rounded to floats. */
  public static DoublePredicate oneOf(Section section, String key) {
    double[] codes = section.texts(key).stream().mapToDouble(TextValues::number).toArray();
    section.expect(Arrays.stream(codes).noneMatch(Double::isNaN), key, "numbers");
    return among(codes);
  }

  private static DoublePredicate among(double[] codes) {
    return value -> {
      for (double code : codes) {
        if (value == code || value == (float) code) {
          return true;
        }
      }
      return false;
    };
  }
}
