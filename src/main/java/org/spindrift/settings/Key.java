package org.spindrift.settings;

import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigValue;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One key of an experiment file. Readers and {@code spindrift list} share these, so they agree.
 *
 * @param fallback the default, in HOCON if {@code value} is there, and otherwise in words
 */
public record Key(String name, String fallback, @Nullable ConfigValue value, String meaning) {
  public static Key of(String name, String fallback, String meaning) {
    return new Key(
        name, fallback, ConfigFactory.parseString("v=" + fallback).getValue("v"), meaning);
  }

  /** A key whose reader works the default out. */
  public static Key optional(String name, String fallback, String meaning) {
    return new Key(name, fallback, null, meaning);
  }

  public static Key required(String name, String meaning) {
    return optional(name, "required", meaning);
  }

  public static List<Key> join(List<Key> shared, Key... own) {
    return Stream.concat(Stream.of(own), shared.stream()).toList();
  }

  public static List<String> names(List<Key> keys) {
    return keys.stream().map(Key::name).toList();
  }
}
