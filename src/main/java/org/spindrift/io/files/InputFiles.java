package org.spindrift.io.files;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.spindrift.settings.InputException;
import org.spindrift.settings.Section;

/** Finds the files that the {@code file} key of a section names. */
public final class InputFiles {
  private InputFiles() {}

  /** At least one file, and each once. */
  public static List<Location> of(Location experimentFile, Section section) {
    Map<String, Location> all = new LinkedHashMap<>();
    for (String name : section.texts("file")) {
      try {
        List<Location> found = FileGlob.expand(name, experimentFile::sibling);
        // A path typed on the command line may also be from the working directory.
        found =
            found.isEmpty() && section.isOverridden("file")
                ? FileGlob.expand(name, Location::of)
                : found;
        if (found.isEmpty() || name.isBlank()) {
          throw new InputException(
              "there is no file %s; give its path from the experiment file"
                  .formatted(experimentFile.sibling(name)));
        }
        found.forEach(file -> all.put(file.toString(), file));
      } catch (InputException | StorageException e) {
        throw section.error("file", "cannot be read: " + e.getMessage());
      }
    }
    if (all.isEmpty()) {
      throw section.wrong("file", "at least one file");
    }
    return List.copyOf(all.values());
  }
}
