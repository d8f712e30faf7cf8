package org.spindrift.io.files;

import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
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

  private static final int MAX_FOLDERS_PER_FILE = 4;
  private static final Pattern NUMBERED_PARTITION = Pattern.compile("([^=]++=)([0-9]++)");

  /** What Spark hides, as _SUCCESS and .crc files; and what S3, Excel and Windows leave behind. */
  private static final Pattern HIDDEN =
      Pattern.compile("(?is)\\..*|_[^=]*|.*_\\$folder\\$|~\\$.*|thumbs\\.db|desktop\\.ini");

  private InputFiles() {}

  /** At least one file, and each once. */
  public static List<Location> of(Location experimentFile, Section section) {
    return of(experimentFile, section, "file");
  }

  /** The same for a key of another name. */
  public static List<Location> of(Location experimentFile, Section section, String key) {
    Map<String, Location> all = new LinkedHashMap<>();
    for (String name : section.texts(key)) {
      try {
        List<Location> found = expand(name, experimentFile::sibling);
        // A path typed on the command line may also be from the working directory.
        if (found.isEmpty() && section.isOverridden(key)) {
          found = expand(name, Location::of);
        }
        if (found.isEmpty() || name.isBlank()) {
          throw new InputException(
              "there is no file %s; give its path from the experiment file",
              experimentFile.sibling(name));
        }
        found.forEach(file -> all.put(file.toString(), file));
      } catch (InputException | StorageException e) {
        throw section.error(key, "cannot be read: " + e.getMessage());
      }
    }
    if (all.isEmpty()) {
      throw section.wrong(key, "at least one file");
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

  /** The file itself, or the files of a folder and of the key=value folders within it. */
  private static Stream<Location> filesOf(Location found) {
    List<Location> files = new ArrayList<>();
    Deque<Location> pending = new ArrayDeque<>(List.of(found));
    // Links may form a loop of folders that holds no file.
    for (int visits = 0; !pending.isEmpty(); visits++) {
      checkCount(Math.max(files.size(), visits / MAX_FOLDERS_PER_FILE));
      Location next = pending.pop();
      if (!next.isFolder() || ZarrPaths.metadataOf(next).isPresent()) {
        files.add(next);
        continue;
      }
      if (visits > 0 && !isPartition(next.name())) {
        throw new InputException(
            "%s is a folder within a folder; name the files by a glob, as \"data/*/*.csv\"", next);
      }
      if (visits > 0 && found.child("_delta_log").exists()) {
        throw new InputException(
            "%s is a Delta table, which keeps the files of its old versions; export it as Parquet",
            found);
      }
      List<Location> children = bounded(children(next));
      for (int i = children.size() - 1; i >= 0; i--) {
        pending.push(children.get(i));
      }
    }
    return bounded(files.stream()).stream();
  }

  private static boolean isPartition(String name) {
    return name.indexOf('=') > 0;
  }

  private static Stream<Location> children(Location folder) {
    return folder.list().stream()
        .filter(name -> !HIDDEN.matcher(name).matches())
        .sorted(Comparator.comparing(InputFiles::sortKey))
        .map(folder::child);
  }

  /** Puts month=2 before month=10, which matters where the rows are counted. */
  private static String sortKey(String name) {
    Matcher numbered = NUMBERED_PARTITION.matcher(name);
    return numbered.matches()
        ? numbered.group(1) + StringUtils.leftPad(numbered.group(2), 19, '0')
        : name;
  }

  private static List<Location> bounded(Stream<Location> files) {
    List<Location> all = files.limit(MAX_FILES + 1).toList();
    checkCount(all.size());
    return all;
  }

  private static void checkCount(int files) {
    if (files > MAX_FILES) {
      throw new InputException("it names more than the limit of 100,000 files; join some of them");
    }
  }
}
