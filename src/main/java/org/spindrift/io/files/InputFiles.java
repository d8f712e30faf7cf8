package org.spindrift.io.files;

import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.spindrift.settings.InputException;
import org.spindrift.settings.Section;
import org.spindrift.settings.TextValues;

/**
 * Finds the files that a section's {@code file} key names by paths, folders or globs. It matches a
 * level at a time with the JDK's glob, since Hadoop's own cannot list a local name that has a
 * colon.
 */
public final class InputFiles {
  private static final int MAX_FILES = 100_000;
  private static final Pattern WILDCARD = Pattern.compile("[*?\\[{]");

  private InputFiles() {}

  /** At least one file, and each once. */
  public static List<Location> of(Location experimentFile, Section section) {
    Map<String, Location> all = new LinkedHashMap<>();
    for (String name : section.texts("file")) {
      try {
        List<Location> found = expand(name, experimentFile::sibling);
        // A path typed on the command line may also be from the working directory.
        if (found.isEmpty() && section.isOverridden("file")) {
          found = expand(name, Location::of);
        }
        if (found.isEmpty() || name.isBlank()) {
          throw new InputException(
              "there is no file %s; give its path from the experiment file",
              experimentFile.sibling(name));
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

  /** The files in the order of their names, or none. {@code resolver} locates a plain path. */
  private static List<Location> expand(String text, Function<String, Location> resolver) {
    Location literal = resolver.apply(text);
    Matcher wildcard = WILDCARD.matcher(text);
    if (!wildcard.find() || literal.exists()) {
      return literal.exists() ? filesOf(literal).toList() : List.of();
    }
    int start = text.lastIndexOf('/', wildcard.start()) + 1;
    List<Location> found = List.of(resolver.apply(start == 0 ? "." : text.substring(0, start)));
    for (String part : text.substring(start).split("/+", -1)) {
      if (!part.isEmpty()) {
        PathMatcher matcher = matcher(part);
        Stream<Location> candidates = found.stream().flatMap(InputFiles::children);
        found = bounded(candidates.filter(child -> matcher.matches(Path.of(child.name()))));
      }
    }
    return bounded(found.stream().flatMap(InputFiles::filesOf));
  }

  private static PathMatcher matcher(String glob) {
    try {
      if (!glob.contains("**")) {
        return FileSystems.getDefault().getPathMatcher("glob:" + glob);
      }
    } catch (IllegalArgumentException e) {
      // Refused below.
    }
    throw new InputException(
        TextValues.quoted(glob)
            + " is not a glob; close its brackets, and write one * for each level of folders");
  }

  /** The file itself, or the files of a folder. */
  private static Stream<Location> filesOf(Location found) {
    if (!found.isFolder()) {
      return Stream.of(found);
    }
    List<Location> files = bounded(children(found));
    for (Location file : files) {
      if (file.isFolder()) {
        throw new InputException(
            "%s is a folder within a folder; name the files by a glob, as \"data/*/*.csv\"", file);
      }
    }
    return files.stream();
  }

  /** Hadoop and Spark hide files such as _SUCCESS and .crc in the same way. */
  private static Stream<Location> children(Location folder) {
    return folder.list().stream()
        .filter(name -> !name.startsWith(".") && !name.startsWith("_"))
        .map(folder::child);
  }

  private static List<Location> bounded(Stream<Location> files) {
    List<Location> all = files.limit(MAX_FILES + 1).toList();
    if (all.size() > MAX_FILES) {
      throw new InputException("it names more than the limit of 100,000 files; join some of them");
    }
    return all;
  }
}
