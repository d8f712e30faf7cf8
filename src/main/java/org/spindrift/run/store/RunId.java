package org.spindrift.run.store;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.Serializable;

/** One method on one trajectory of one experiment: the unit of work, and of resuming. */
public record RunId(int experiment, String method, int trajectory) implements Serializable {
  void write(DataOutputStream out) throws IOException {
    out.writeInt(experiment);
    out.writeUTF(method);
    out.writeInt(trajectory);
  }

  static RunId read(DataInputStream in) throws IOException {
    return new RunId(in.readInt(), in.readUTF(), in.readInt());
  }
}
