package org.spindrift.api.model;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The section {@code model.parameters} of an experiment file. Read it in the model's constructor: a
 * parameter that the constructor does not ask for is refused as a misspelling.
 *
 * <p>A parameter that is missing or of the wrong kind gives an {@link IllegalArgumentException}.
 */
public interface Parameters {
  /** Parameters for a test. A value is a Number, a String, or a List of Numbers. */
  static Parameters of(Map<String, ?> values) {
    Map<String, Object> copy = Map.copyOf(values);
    return name -> Optional.ofNullable(copy.get(name));
  }

  /**
   * The value, if it is set: a Number, a String (which may spell a number) or a List of Numbers.
   */
  Optional<Object> find(String name);

  /** A number that must be set. */
  default double number(String name) {
    Object value = required(name);
    try {
      return value instanceof Number number
          ? number.doubleValue()
          : new BigDecimal(value.toString()).doubleValue();
    } catch (NumberFormatException e) {
      throw wrong(name, "a number");
    }
  }

  /** A number, or {@code fallback} if it is not set. */
  default double number(String name, double fallback) {
    return find(name).isPresent() ? number(name) : fallback;
  }

  /** A whole number that must be set. */
  default int integer(String name) {
    double number = number(name);
    if (number != (int) number) {
      throw wrong(name, "a whole number");
    }
    return (int) number;
  }

  /** A whole number, or {@code fallback} if it is not set. */
  default int integer(String name, int fallback) {
    return find(name).isPresent() ? integer(name) : fallback;
  }

  /** A list of numbers that must be set. One alone may go without brackets. */
  default double[] numbers(String name) {
    return required(name) instanceof List<?> list
            && list.stream().allMatch(Number.class::isInstance)
        ? list.stream().mapToDouble(each -> ((Number) each).doubleValue()).toArray()
        : new double[] {number(name)};
  }

  /** A word or a quoted text that must be set. */
  default String text(String name) {
    if (required(name) instanceof String text) {
      return text;
    }
    throw wrong(name, "a word or a quoted text");
  }

  /** A word or a quoted text, or {@code fallback} if it is not set. */
  default String text(String name, String fallback) {
    return find(name).isPresent() ? text(name) : fallback;
  }

  private Object required(String name) {
    return find(name)
        .orElseThrow(
            () -> new IllegalArgumentException("parameters." + name + " is missing; add it"));
  }

  private IllegalArgumentException wrong(String name, String wanted) {
    return new IllegalArgumentException(
        "parameters.%s needs %s, not %s".formatted(name, wanted, required(name)));
  }
}
