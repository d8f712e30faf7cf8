package org.spindrift.settings;

import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigValue;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The declaration of a key, which both the code that reads it and {@code spindrift list} use.
 *
 * @param fallback the default as the manual shows it
 * @param value the default; null if the key is required, or if the reader computes its default
 */
public record Key(String name, String fallback, @Nullable ConfigValue value, String meaning) {
  /** A key whose default is written in HOCON. */
  public static Key of(String name, String fallback, String meaning) {
    ConfigValue value = ConfigFactory.parseString("v=" + fallback).getValue("v");
    return new Key(name, fallback, value, meaning);
  }

  /** A key whose reader computes the default, which {@code fallback} describes in words. */
  public static Key optional(String name, String fallback, String meaning) {
    return new Key(name, fallback, null, meaning);
  }

  /** A key that does nothing unless it is set. */
  public static Key optional(String name, String meaning) {
    return optional(name, "none", meaning);
  }

  public static Key required(String name, String meaning) {
    return optional(name, "required", meaning);
  }

  /** The keys {@code own}, followed by {@code shared}. */
  public static List<Key> join(List<Key> shared, Key... own) {
    return Stream.concat(Stream.of(own), shared.stream()).toList();
  }

  @SafeVarargs
  @SuppressWarnings("varargs")
  public static List<Key> concat(List<Key>... lists) {
    return Stream.of(lists).flatMap(List::stream).toList();
  }

  public static List<String> names(List<Key> keys) {
    return keys.stream().map(Key::name).toList();
  }
}
