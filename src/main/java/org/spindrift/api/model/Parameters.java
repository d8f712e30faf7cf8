package org.spindrift.api.model;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The section {@code model.parameters} of an experiment file. Read it in the model's constructor: a
 * parameter that the constructor does not ask for is refused as a misspelling.
 *
 * <p>A parameter that is missing or of the wrong kind gives an {@link IllegalArgumentException}.
 */
public final class Parameters {
  private final Map<String, Object> values;
  private final Set<String> asked = ConcurrentHashMap.newKeySet();

  private Parameters(Map<String, Object> values) {
    this.values = values;
  }

  /** Parameters for a test. A value is a Number, a String, or a List of Numbers. */
  public static Parameters of(Map<String, ?> values) {
    return new Parameters(Map.copyOf(values));
  }

  /** Whether it is set. */
  public boolean has(String name) {
    asked.add(name);
    return values.containsKey(name);
  }

  /** The names that have been asked for so far, whether they are set or not. */
  public Set<String> asked() {
    return Set.copyOf(asked);
  }

  /** A number that must be set. */
  public double number(String name) {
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
  public double number(String name, double fallback) {
    return has(name) ? number(name) : fallback;
  }

  /** A whole number that must be set. */
  public int integer(String name) {
    double number = number(name);
    if (number != (int) number) {
      throw wrong(name, "a whole number");
    }
    return (int) number;
  }

  /** A whole number, or {@code fallback} if it is not set. */
  public int integer(String name, int fallback) {
    return has(name) ? integer(name) : fallback;
  }

  /** A list of numbers that must be set. One alone may go without brackets. */
  public double[] numbers(String name) {
    return required(name) instanceof List<?> list
            && list.stream().allMatch(Number.class::isInstance)
        ? list.stream().mapToDouble(each -> ((Number) each).doubleValue()).toArray()
        : new double[] {number(name)};
  }

  /** A word or a quoted text that must be set. */
  public String text(String name) {
    if (required(name) instanceof String text) {
      return text;
    }
    throw wrong(name, "a word or a quoted text");
  }

  /** A word or a quoted text, or {@code fallback} if it is not set. */
  public String text(String name, String fallback) {
    return has(name) ? text(name) : fallback;
  }

  private Object required(String name) {
    if (!has(name)) {
      throw new IllegalArgumentException("parameters." + name + " is missing; add it");
    }
    return requireNonNull(values.get(name));
  }

  private IllegalArgumentException wrong(String name, String wanted) {
    return new IllegalArgumentException(
        "parameters.%s needs %s, not %s".formatted(name, wanted, required(name)));
  }
}
