package org.spindrift.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.spindrift.experiment.Study;
import org.spindrift.io.files.Location;
import org.spindrift.model.external.UserCode;
import org.spindrift.settings.InputException;
import org.spindrift.settings.TextValues;

/** The users' jars and programs that a study's models run. Closing it ends their processes. */
record UserCodeScope(List<UserCode> parts) implements AutoCloseable {
  private static final String FILE = "model-code";
  private static final int MOST_BYTES = 16 << 20;

  static UserCodeScope of(Study study) {
    return new UserCodeScope(
        study.points().stream()
            .filter(point -> Stream.of("model", "twin.model").anyMatch(at -> hasCode(point, at)))
            .map(Study.Point::experiment)
            .distinct()
            .flatMap(experiment -> Stream.of(experiment.problem(), experiment.trueProblem()))
            .flatMap(problem -> UserCode.behind(problem.typical().dynamics()).stream())
            .distinct()
            .toList());
  }

  private static boolean hasCode(Study.Point point, String section) {
    return point.canon().containsKey(section + ".class")
        || point.canon().containsKey(section + ".command");
  }

  /** Notes the digests in a new workshop, and refuses to go on in one that has others. */
  void record(Location workshop, Location result) {
    if (parts.isEmpty()) {
      return;
    }
    Map<String, String> digests = new TreeMap<>();
    parts.forEach(
        part ->
            part.digests().forEach((name, sum) -> digests.put(TextValues.printable(name), sum)));
    Location file = workshop.child(FILE);
    if (!file.exists()) {
      StringBuilder text = new StringBuilder();
      digests.forEach((name, sum) -> text.append(sum).append(' ').append(name).append('\n'));
      file.replace(text.toString().getBytes(UTF_8));
      return;
    }
    for (String line : new String(file.read(MOST_BYTES), UTF_8).lines().toList()) {
      String name = line.substring(line.indexOf(' ') + 1);
      if (!line.equals(digests.get(name) + " " + name)) {
        throw new InputException(
            ("cannot resume %s: the model's %s has changed. Undo the change, choose another --out,"
                    + " or start again with --overwrite")
                .formatted(result, name));
      }
    }
  }

  /** The workshop is the one place that every executor is known to see. */
  void share(Location workshop) {
    parts.forEach(part -> part.share(workshop));
  }

  @Override
  public void close() {
    parts.forEach(UserCode::release);
  }
}
