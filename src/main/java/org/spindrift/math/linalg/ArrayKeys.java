package org.spindrift.math.linalg;

import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigValue;
import java.util.Arrays;
import java.util.List;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.settings.CanonicalText;
import org.spindrift.settings.Section;

/** Reads the keys that take a number, a list or a list of rows. */
public record ArrayKeys(Section section) {
  /** Explains, in a message, the size of a key that follows the state. */
  public static final String PER_COMPONENT = "one for each component of the model";

  /** How many entries or rows a key has; zero for a lone number. */
  public int length(String name) {
    return section.isList(name) ? ((ConfigList) section.value(name)).size() : 0;
  }

  public double[] list(String name) {
    return numbers(name, section.value(name));
  }

  /** A number above 0, or a list of at least one. */
  public double[] positives(String name) {
    double[] numbers = section.isList(name) ? list(name) : new double[] {section.positive(name)};
    section.expect(Arrays.stream(numbers).min().orElse(0) > 0, name, "one or more numbers above 0");
    return numbers;
  }

  /** A number stands for itself in every place. */
  public double[] vector(String name, int size, String because) {
    return section.isList(name)
        ? sized(name, list(name), size, because)
        : Vectors.filled(size, section.number(name));
  }

  /** Any number of rows. A flat list is one row. */
  public double[][] rows(String name, int width, String because) {
    ConfigValue value = section.value(name);
    List<ConfigValue> rows = hasRows(name) ? (ConfigList) value : List.of(value);
    return rows.stream()
        .map(row -> sized(name, numbers(name, row), width, because))
        .toArray(double[][]::new);
  }

  /** How long the first row is; 1 for a flat list or a number. */
  public int width(String name) {
    return hasRows(name) ? ((ConfigList) ((ConfigList) section.value(name)).get(0)).size() : 1;
  }

  /** At least one row. Rows of one number may be written as a flat list. */
  public double[][] table(String name, int width, String because) {
    section.expect(
        width > 0 && (length(name) > 0 || !section.isList(name)), name, "at least one number");
    return width == 1 && !hasRows(name)
        ? Rows.transpose(new double[][] {list(name)})
        : rows(name, width, because);
  }

  /** A number is that multiple of the identity, and a list is the diagonal. */
  public LinearMap square(String name, int size, String because) {
    if (hasRows(name)) {
      int count = length(name);
      section.require(count == size, name, "has %d rows and needs %d, %s", count, size, because);
      return LinearMap.of(rows(name, size, because));
    }
    return section.isList(name)
        ? LinearMap.diagonal(vector(name, size, because))
        : LinearMap.identity(size).scaled(section.number(name));
  }

  public Covariance variance(String name, int size, String because) {
    if (hasRows(name)) {
      try {
        return Covariance.checked(square(name, size, because).dense());
      } catch (IllegalArgumentException e) {
        throw section.error(
            name, e.getMessage() + "; a variance must be symmetric and positive semi-definite");
      }
    }
    double[] diagonal = vector(name, section.isList(name) ? size : 1, because);
    double negative = Arrays.stream(diagonal).filter(each -> each < 0).findFirst().orElse(0);
    String shown = CanonicalText.plain(negative);
    section.require(negative == 0, name, "has the negative variance %s; use 0 or more", shown);
    return section.isList(name)
        ? Covariance.diagonal(diagonal)
        : Covariance.isotropic(size, diagonal[0]);
  }

  /** A list of probabilities, which are equal if the key is not set. */
  public double[] probabilities(String name, int count) {
    return section.has(name)
        ? normalised(name, vector(name, count, "one for each part"))
        : Vectors.filled(count, 1.0 / count);
  }

  /** Rescales probabilities from this key, since rounded ones such as thirds miss a sum of 1. */
  public double[] normalised(String name, double[] probabilities) {
    double sum = Vectors.sum(probabilities);
    boolean isValid =
        Arrays.stream(probabilities).allMatch(p -> p >= 0) && Math.abs(sum - 1) <= 1e-3;
    section.expect(isValid, name, "probabilities that are at least 0 and sum to 1");
    return Vectors.affine(probabilities, 1 / sum, 0);
  }

  private boolean hasRows(String name) {
    return length(name) > 0 && ((ConfigList) section.value(name)).get(0) instanceof ConfigList;
  }

  private double[] numbers(String name, ConfigValue value) {
    return value instanceof ConfigList list
        ? list.stream().mapToDouble(each -> section.number(name, each)).toArray()
        : new double[] {section.number(name, value)};
  }

  private double[] sized(String name, double[] values, int size, String because) {
    String complaint = "has a list of %d where it needs %d numbers, %s";
    section.require(values.length == size, name, complaint, values.length, size, because);
    return values;
  }
}
