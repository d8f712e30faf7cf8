package org.spindrift.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.spindrift.experiment.Study;
import org.spindrift.io.files.Location;
import org.spindrift.model.external.UserCode;
import org.spindrift.run.store.ResultFolder;
import org.spindrift.settings.TextValues;

/** The users' jars and programs that a study's models run. Closing it ends their processes. */
record UserCodeScope(List<UserCode> parts) implements AutoCloseable {
  private static final List<String> KEYS =
      List.of("model.class", "model.command", "twin.model.class", "twin.model.command");
  private static final int MAX_BYTES = 16 << 20;

  static UserCodeScope of(Study study) {
    return new UserCodeScope(
        study.points().stream()
            .filter(point -> KEYS.stream().anyMatch(key -> point.settings().get(key) != null))
            .map(Study.Point::experiment)
            .distinct()
            .flatMap(experiment -> Stream.of(experiment.problem(), experiment.trueProblem()))
            .flatMap(problem -> UserCode.behind(problem.typical().dynamics()).stream())
            .distinct()
            .toList());
  }

  /** Stores the code's digests for a new run, and refuses to resume a run that had other code. */
  void recordOrVerify(Location staging, Location result) {
    if (parts.isEmpty()) {
      return;
    }
    Map<String, String> digests = new TreeMap<>();
    for (UserCode part : parts) {
      part.digests().forEach((name, digest) -> digests.put(TextValues.printable(name), digest));
    }
    Location file = staging.child("model-code");
    if (!file.exists()) {
      StringBuilder text = new StringBuilder();
      digests.forEach((name, digest) -> text.append(digest).append(' ').append(name).append('\n'));
      file.replace(text.toString().getBytes(UTF_8));
      return;
    }
    for (String line : new String(file.read(MAX_BYTES), UTF_8).lines().toList()) {
      String name = line.substring(line.indexOf(' ') + 1);
      if (!line.equals(digests.get(name) + " " + name)) {
        throw ResultFolder.cannotResume(result, "the model's " + name + " has changed");
      }
    }
  }

  /** The staging folder is the one place that every executor is known to see. */
  void share(Location staging) {
    parts.forEach(part -> part.share(staging));
  }

  @Override
  public void close() {
    parts.forEach(UserCode::release);
  }
}
