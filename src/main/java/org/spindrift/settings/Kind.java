package org.spindrift.settings;

import java.util.List;
import java.util.function.BiFunction;

/**
 * One value of a {@code type} key, with the keys that it adds to its section.
 *
 * @param reader builds a T from the section and a context C
 */
public record Kind<C, T>(
    String name, String meaning, List<Key> keys, BiFunction<Section, C, T> reader) {
  /** Reads a section as the kind that it names. */
  public static <C, T> T read(List<Kind<C, T>> kinds, Section section, C context) {
    return read(kinds, List.of(), section, context);
  }

  /** {@code shared} are the keys that every kind accepts. */
  public static <C, T> T read(
      List<Kind<C, T>> kinds, List<Key> shared, Section section, C context) {
    List<String> names = kinds.stream().map(Kind::name).toList();
    Key type = Key.required("type", "one of " + String.join(", ", names));
    if (!section.has("type")) {
      // Report a misspelt "type" as an unknown key first, since that message suggests the spelling.
      List<Key> ofAnyKind = kinds.stream().flatMap(kind -> kind.keys.stream()).toList();
      section.allow(Key.concat(List.of(type), ofAnyKind, shared));
      throw section.error("type", "is missing; set it to " + type.meaning());
    }
    Kind<C, T> kind = kinds.get(names.indexOf(section.oneOf("type", names)));
    return kind.reader.apply(section.allow(Key.concat(List.of(type), kind.keys, shared)), context);
  }
}
