package org.spindrift.io.files;

import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.spindrift.settings.InputException;
import org.spindrift.settings.TextValues;

/**
 * Expands a path, a folder or a glob into files. It matches a level at a time with the JDK's glob,
 * since Hadoop's own cannot list a local name that has a colon.
 */
public final class FileGlob {
  private static final int MAX_FILES = 100_000;
  private static final Pattern WILDCARD = Pattern.compile("[*?\\[{]");

  private FileGlob() {}

  /** The files in the order of their names, or none. {@code resolver} locates a plain path. */
  public static List<Location> expand(String text, Function<String, Location> resolver) {
    Location literal = resolver.apply(text);
    Matcher wildcard = WILDCARD.matcher(text);
    if (!wildcard.find() || literal.exists()) {
      return literal.exists() ? expandFolders(List.of(literal)) : List.of();
    }
    int start = text.lastIndexOf('/', wildcard.start()) + 1;
    List<Location> found = List.of(resolver.apply(start == 0 ? "." : text.substring(0, start)));
    for (String part : text.substring(start).split("/+", -1)) {
      if (!part.isEmpty()) {
        PathMatcher matcher = matcher(part);
        Stream<Location> candidates = found.stream().flatMap(FileGlob::children);
        found = bounded(candidates.filter(child -> matcher.matches(Path.of(child.name()))));
      }
    }
    return expandFolders(found);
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

  private static List<Location> expandFolders(List<Location> found) {
    return bounded(
        found.stream()
            .flatMap(
                each ->
                    each.isFolder() ? children(each).map(FileGlob::requireFile) : Stream.of(each)));
  }

  private static Location requireFile(Location child) {
    if (child.isFolder()) {
      throw new InputException(
          child + " is a folder within a folder; name the files by a glob, as \"data/*/*.csv\"");
    }
    return child;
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
