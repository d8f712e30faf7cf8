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
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.spindrift.io.files.Location;
import org.spindrift.model.ModelException;
import org.spindrift.settings.InputException;
import org.spindrift.settings.Section;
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
    Path folder = Location.isUri(file) ? Path.of("") : Path.of(file).toAbsolutePath().getParent();
    return new Program(command, String.valueOf(folder), UUID.randomUUID().toString());
  }

  /** Without that folder, it runs in the JVM's own, where spark-submit puts its --files. */
  Path directory() {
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
  Optional<Path> executable() {
    String word = command.get(0);
    String places = word.contains("/") ? "" : System.getenv().getOrDefault("PATH", "");
    return Stream.of(places.split(File.pathSeparator))
        .flatMap(place -> file(directory().resolve(place), word).stream())
        .filter(Files::isExecutable)
        .findFirst();
  }

  /** Says why, if it cannot be started on this machine. */
  void requireExecutable(Section model) {
    if (executable().isPresent()) {
      return;
    }
    String word = command.get(0);
    boolean isPath = word.contains("/");
    String advice;
    if (file(directory(), word).isPresent()) {
      advice = isPath ? "is not executable; use chmod +x" : "is not on the PATH; write ./" + word;
    } else if (word.contains(" ")) {
      advice = "is no program; there is no shell, so give each argument by itself in a list";
    } else if (isPath) {
      advice = "is no file; build it, or give its path from " + directory();
    } else {
      advice = "is not on the PATH; install it, or give its path";
    }
    throw model.error("command", "begins with %s, which %s", TextValues.quoted(word), advice);
  }

  /** {@code filled} is the command as this call has it, and {@code variables} join the JVM's. */
  Process start(List<String> filled, Map<String, String> variables) {
    List<String> words = new ArrayList<>(filled);
    executable().ifPresent(path -> words.set(0, path.toString()));
    try {
      ProcessBuilder builder = new ProcessBuilder(words).directory(directory().toFile());
      builder.environment().putAll(variables);
      return builder.start();
    } catch (IOException e) {
      String detail =
          e.getMessage() + "; every executor needs it, at the same path or from --files";
      throw new ModelException("the program " + name() + " could not be started", detail);
    }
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
    for (Map.Entry<String, Path> file : files.entrySet()) {
      try (InputStream in = Files.newInputStream(file.getValue())) {
        digests.put("file " + file.getKey(), DigestUtils.sha256Hex(in));
      } catch (IOException e) {
        throw new InputException(
            "cannot read "
                + file.getValue()
                + ", which model.command names; check its permissions");
      }
    }
    return digests;
  }

  @Override
  public void release() {
    ProcessPool.close(process -> process.runs(this));
    CommandCall.cancel(this::equals);
  }
}
