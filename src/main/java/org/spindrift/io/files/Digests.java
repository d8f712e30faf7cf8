package org.spindrift.io.files;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** SHA-256 digests, by which a resumed run knows that its inputs are unchanged. */
public final class Digests {
  private Digests() {}

  public static MessageDigest start() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }
  }

  public static String finish(MessageDigest digest) {
    return HexFormat.of().formatHex(digest.digest());
  }

  /** Reads to the end, and leaves the stream open. */
  public static String of(InputStream in) throws IOException {
    MessageDigest digest = start();
    new DigestInputStream(in, digest).transferTo(OutputStream.nullOutputStream());
    return finish(digest);
  }
}
