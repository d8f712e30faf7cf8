package org.spindrift.run.store;

import java.util.Set;
import java.util.TreeSet;
import org.spindrift.experiment.Study;

/** Gives the methods of a study names for their files, which differ on any file system. */
public final class MethodFileNames {
  private final Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);

  /** A method's name is the user's text, so only its plain characters reach a file's name. */
  public String next(Study study, int point, String method) {
    String plain = method.replaceAll("[^A-Za-z0-9-]", "_").replaceFirst("^(?![A-Za-z0-9])", "m");
    String stem =
        plain.substring(0, Math.min(100, plain.length()))
            + (study.points().size() > 1 ? "-" + point : "");
    String name = stem;
    for (int copy = 2; !taken.add(name); copy++) {
      name = stem + "." + copy;
    }
    return name;
  }
}
