package org.spindrift.io.files;

import java.io.IOException;
import java.util.HexFormat;
import java.util.UUID;

/** Names for files that several attempts at the same work may write at once. */
public final class UniqueNames {
  private UniqueNames() {}

  /** Sixteen hexadecimal digits that no other call gives, in any JVM. */
  public static String unique() {
    UUID id = UUID.randomUUID();
    return HexFormat.of().toHexDigits(id.getMostSignificantBits() ^ id.getLeastSignificantBits());
  }

  /** Rejects a stored name that Spindrift would not make: it could lead out of its folder. */
  public static String checked(String name) throws IOException {
    if (!name.matches("[a-z0-9][a-z0-9._-]*")) {
      throw new IOException("it names a file that Spindrift did not write");
    }
    return name;
  }
}
