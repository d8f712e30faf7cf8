package org.spindrift.run.store;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.util.zip.CRC32C;
import org.spindrift.io.Manifest;
import org.spindrift.io.files.Location;
import org.spindrift.settings.InputException;

/** The envelope of a checkpoint's binary files: a magic number, a format version, and checksums. */
final class CheckpointEnvelope {
  private static final int MAGIC = 0x53504452;

  private CheckpointEnvelope() {}

  static void writeHeader(DataOutputStream out) throws IOException {
    out.writeInt(MAGIC);
    out.writeInt(Manifest.FORMAT_VERSION);
  }

  /** Returns the format version. */
  static int readHeader(Location file, DataInputStream in) throws IOException {
    if (in.readInt() != MAGIC) {
      throw new IOException("it is not a checkpoint file");
    }
    int version = in.readInt();
    Manifest.requireKnown(file, version);
    return version;
  }

  static void verify(CRC32C checksum, int stored) throws IOException {
    if ((int) checksum.getValue() != stored) {
      throw new IOException("its checksum is wrong");
    }
  }

  static InputException damaged(Location file, Exception cause) {
    String why = cause instanceof EOFException ? "it ends early" : cause.getMessage();
    return needsRestoring("the checkpoint file %s is damaged (%s)".formatted(file, why));
  }

  static InputException needsRestoring(String fault) {
    return new InputException(fault + "; restore it from a copy, or start again with --overwrite");
  }
}
