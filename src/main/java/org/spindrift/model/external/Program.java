package org.spindrift.model.external;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.spindrift.io.files.Location;
import org.spindrift.settings.InputException;
import org.spindrift.settings.TextValues;

/**
 * A user's executable with its arguments.
 *
 * @param folder where it runs, on each machine that has this folder
 * @param id tells this study's processes from those of another in the same JVM
 */
public record Program(List<String> command, String folder, String id) implements UserCode {
  /** A program that runs in the experiment file's folder, if that is a local one. */
  static Program beside(String file, List<String> command) {
    return new Program(
        command,
        Location.isUri(file) ? "" : String.valueOf(Path.of(file).toAbsolutePath().getParent()),
        UUID.randomUUID().toString());
  }

  /** Without that folder, it runs in the JVM's own, where spark-submit puts its --files. */
  private Path directory() {
    return Path.of(Files.isDirectory(Path.of(folder)) ? folder : "").toAbsolutePath();
  }

  String name() {
    return TextValues.quoted(String.join(" ", command));
  }

  private static Optional<Path> file(Path directory, String word) {
    try {
      return Optional.of(directory.resolve(word)).filter(Files::isRegularFile);
    } catch (InvalidPathException e) {
      return Optional.empty();
    }
  }

  /** A word with a slash is a path, and any other is looked for on the PATH. */
  private Optional<Path> executable() {
    String word = command.get(0);
    Stream<String> places =
        word.contains("/")
            ? Stream.of("")
            : Pattern.compile(File.pathSeparator)
                .splitAsStream(Objects.requireNonNullElse(System.getenv("PATH"), ""));
    return places
        .flatMap(place -> file(directory().resolve(place), word).stream())
        .filter(Files::isExecutable)
        .findFirst();
  }

  /** Why it cannot be started on this machine, as a message that follows the key's name. */
  Optional<String> startError() {
    if (executable().isPresent()) {
      return Optional.empty();
    }
    String word = command.get(0);
    String advice;
    if (file(directory(), word).isPresent()) {
      advice =
          word.contains("/")
              ? "is not executable; use chmod +x"
              : "is not on the PATH; write ./" + word;
    } else if (word.contains(" ")) {
      advice = "is no program; there is no shell, so give each argument by itself in a list";
    } else {
      advice =
          word.contains("/")
              ? "is no file; build it, or give its path from " + directory()
              : "is not on the PATH; install it, or give its path";
    }
    return Optional.of("begins with %s, which %s".formatted(TextValues.quoted(word), advice));
  }

  Process start() throws IOException {
    List<String> words = new ArrayList<>(command);
    executable().ifPresent(path -> words.set(0, path.toString()));
    return new ProcessBuilder(words).directory(directory().toFile()).start();
  }

  /** The files that its words name. A program on the PATH counts only if it is given no script. */
  @Override
  public Map<String, String> digests() {
    Map<String, Path> files = new TreeMap<>();
    command.forEach(word -> file(directory(), word).ifPresent(path -> files.put(word, path)));
    if (files.isEmpty()) {
      executable().ifPresent(path -> files.put(command.get(0), path));
    }
    Map<String, String> digests = new TreeMap<>();
    files.forEach(
        (word, path) -> {
          try (InputStream in = Files.newInputStream(path)) {
            digests.put("file " + word, DigestUtils.sha256Hex(in));
          } catch (IOException e) {
            throw new InputException(
                "cannot read %s, which model.command names; check its permissions".formatted(path));
          }
        });
    return digests;
  }

  @Override
  public void release() {
    ProcessPool.closeAll(this);
  }
}
