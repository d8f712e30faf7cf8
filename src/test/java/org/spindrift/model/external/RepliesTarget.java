package org.spindrift.model.external;

import static org.spindrift.fuzz.Outcome.check;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.net.ProtocolException;
import java.util.Arrays;
import org.spindrift.fuzz.Outcome;

/** An input is what a program writes for two requests: of two members, and then of one. */
public final class RepliesTarget {
  private static final int DIMENSION = 2;

  private RepliesTarget() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    read(input);
  }

  public static Outcome read(byte[] input) throws IOException {
    ReplyReader replies = new ReplyReader(new ByteArrayInputStream(input));
    try {
      for (int members = 2; members > 0; members--) {
        for (double[] state : replies.read(members, DIMENSION)) {
          check(Arrays.stream(state).noneMatch(Double::isInfinite), "a value is infinite");
        }
      }
      return Outcome.READ;
    } catch (ProtocolException e) {
      return Outcome.refusal(e);
    } catch (EOFException e) {
      // ModelProcess words this refusal, from the program's exit status.
      return Outcome.REFUSED;
    }
  }
}
