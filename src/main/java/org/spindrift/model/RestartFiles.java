package org.spindrift.model;

import java.io.Serializable;
import java.nio.file.Path;

/** The files in which a user's model keeps its members. They are read wherever a member moves. */
public interface RestartFiles extends Serializable {
  /** The name of a member's input file, without its folder. */
  String name(int member);

  /** Writes a copy of a member's input file, with this state in it. */
  void write(int member, double[] state, Path copy);

  /** The state in a copy. Refuses one that is damaged, or has another grid or mask, or NaN. */
  double[] read(int member, Path copy);
}
