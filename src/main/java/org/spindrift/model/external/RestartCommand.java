package org.spindrift.model.external;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.spindrift.io.files.StorageException;
import org.spindrift.model.ModelException;
import org.spindrift.model.RestartFiles;
import org.spindrift.settings.InputException;

/**
 * A user's command that advances one restart file in place, as docs/models.md specifies.
 *
 * @param scratch the folder for the copies; empty for each JVM's temporary folder
 * @param timeout the seconds that one call may take
 */
record RestartCommand(
    Program program, RestartFiles files, String scratch, double timeout, int retries)
    implements Serializable {
  /** After a dollar sign, the braces belong to a shell's variable. */
  private static final Pattern PLACEHOLDER = Pattern.compile("(?<!\\$)\\{([\\w.-]+)}");

  /** Any write then changes the file's time, however coarse the disk's clock is. */
  private static final FileTime LONG_AGO = FileTime.fromMillis(1_000_000_000_000L);

  /** The programs for which this JVM has warned of an untouched file. */
  private static final Set<Program> WARNED = ConcurrentHashMap.newKeySet();

  /**
   * Advances a state in place.
   *
   * @param values what the command is told besides the file
   * @param failure makes the exception from a problem and its detail
   */
  void advance(
      double[] state,
      int member,
      Map<String, String> values,
      BiFunction<String, String, ModelException> failure) {
    for (int tries = 1; ; tries++) {
      try (CommandCall call = CommandCall.open(program, scratch)) {
        Optional<String> problem = attempt(call, state, member, values);
        if (problem.isEmpty()) {
          return;
        }
        if (tries > retries || call.isCancelled()) {
          String often = tries == 1 ? "" : "it was tried " + tries + " times, and ";
          throw failure.apply(
              "the command " + program.name() + " " + problem.get(),
              "the file was a copy of "
                  + files.name(member)
                  + "; "
                  + often
                  + call.describeOutput());
        }
      } catch (IOException e) {
        throw failure.apply(
            "a restart file could not be made", e + "; set model.scratch to a folder with room");
      }
    }
  }

  /** Gives what went wrong, if anything did, and then leaves the state as it was. */
  private Optional<String> attempt(
      CommandCall call, double[] state, int member, Map<String, String> values) throws IOException {
    Path file = call.folder().resolve(files.name(member));
    files.write(member, state, file);
    Files.setLastModifiedTime(file, LONG_AGO);
    Map<String, String> all = new HashMap<>(values);
    all.put("file", file.toString());
    Optional<String> problem = call.run(words(all), environment(all), timeout);
    if (problem.isPresent()) {
      return problem;
    }
    if (!Files.isRegularFile(file)) {
      return Optional.of("exited with status 0, but removed its restart file,");
    }
    try {
      System.arraycopy(files.read(member, file), 0, state, 0, state.length);
    } catch (InputException | StorageException e) {
      return Optional.of(
          "exited with status 0, but left a restart file that cannot be used ("
              + e.getMessage()
              + ")");
    }
    if (Files.getLastModifiedTime(file).equals(LONG_AGO) && WARNED.add(program)) {
      System.err.printf(
          "Warning: the command %s left its restart file untouched, so the state did not move;"
              + " model.command must change the file in place.%n",
          program.name());
    }
    return Optional.empty();
  }

  /** A command without placeholders gets the file, the start and the interval after its words. */
  private List<String> words(Map<String, String> values) {
    List<String> words = new ArrayList<>();
    for (String word : program.command()) {
      words.add(
          PLACEHOLDER
              .matcher(word)
              .replaceAll(
                  found ->
                      Matcher.quoteReplacement(
                          values.getOrDefault(found.group(1), found.group()))));
    }
    if (words.equals(program.command())) {
      Stream.of("file", "start", "interval").map(values::get).forEach(words::add);
    }
    return words;
  }

  private static Map<String, String> environment(Map<String, String> values) {
    Map<String, String> variables = new HashMap<>();
    values.forEach(
        (name, value) ->
            variables.put(
                "SPINDRIFT_" + name.toUpperCase(Locale.ROOT).replaceAll("[.-]", "_"), value));
    return variables;
  }
}
