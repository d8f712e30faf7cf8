package org.spindrift.run.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import org.spindrift.io.files.Location;

/**
 * A run's member files in the folder of its last checkpoint, with a note of them that stays there
 * once they are published.
 */
public record StagedEnsemble(Location folder) implements Serializable {
  /** The files' names, and how many values were clipped in them all. */
  record Note(List<String> names, long clipped) {}

  Location files() {
    return folder.child("ensemble");
  }

  public Location file(String name) {
    return files().child(name);
  }

  /** Called once all the files are written. */
  public void finish(List<String> names, long clipped) {
    note().replace((clipped + "\n" + String.join("\n", names) + "\n").getBytes(UTF_8));
  }

  private Location note() {
    return folder.child("ensemble.txt");
  }

  /** Empty if there is no note, or it is damaged. */
  Optional<Note> readNote() {
    List<String> lines = note().exists() ? EnsembleFolder.lines(note()) : List.of();
    return lines.size() < 2 || !lines.get(0).matches("[0-9]{1,18}")
        ? Optional.empty()
        : Optional.of(new Note(lines.subList(1, lines.size()), Long.parseLong(lines.get(0))));
  }
}
