package org.spindrift.run.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.stream.Stream;
import org.spindrift.io.files.Location;

/**
 * Publishes a result's maps. Their names follow no pattern, so a list in the folder tells them from
 * any files that the user has put beside them, which are never removed.
 */
final class MapFolder {
  private static final String LIST = "_written";

  private MapFolder() {}

  /** The list always names every map that may be there, so that a kill leaves none behind. */
  static void replace(Location folder, Location pending) {
    List<String> fresh = pending.list();
    Location list = folder.child(LIST);
    List<String> old =
        list.exists() ? new String(list.read(1 << 24), UTF_8).lines().toList() : List.of();
    if (fresh.isEmpty() && old.isEmpty()) {
      return;
    }
    folder.makeFolder();
    write(list, Stream.concat(old.stream(), fresh.stream()).distinct().toList());
    folder.list().stream()
        .filter(name -> old.contains(name) && !fresh.contains(name))
        .forEach(name -> folder.child(name).delete());
    fresh.forEach(name -> pending.child(name).moveTo(folder.child(name)));
    if (!fresh.isEmpty()) {
      write(list, fresh);
    } else if (folder.list().equals(List.of(LIST))) {
      folder.delete();
    } else {
      list.delete();
    }
  }

  private static void write(Location list, List<String> names) {
    list.replace((String.join("\n", names) + "\n").getBytes(UTF_8));
  }
}
