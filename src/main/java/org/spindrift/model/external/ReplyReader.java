package org.spindrift.model.external;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.ProtocolException;
import java.util.regex.Pattern;
import org.spindrift.settings.TextValues;

/** Reads a program's standard output as words, since some Fortran compilers break long lines. */
final class ReplyReader implements Protocol.Replies {

  private static final int MAX_WORD_LENGTH = 400;
  private static final int MAX_BLANKS = 1 << 20;
  private static final Pattern NOT_FINITE =
      Pattern.compile("(?i)[+-]?(nan(\\(.*\\))?|inf(inity)?)");

  /** Fortran may write a D for the E, or no letter before an exponent of three digits. */
  private static final Pattern EXPONENT = Pattern.compile("(?<=[0-9.])([dD]|(?=[+-][0-9]{3}$))");

  private final InputStream in;
  private final byte[] buffer = new byte[1 << 16];
  private int position;
  private int filled;
  private boolean hasReadHeader;
  private volatile int member;

  ReplyReader(InputStream in) {
    this.in = in;
  }

  @Override
  public int member() {
    return member;
  }

  @Override
  public double[][] read(int members, int dimension) throws IOException {
    member = 0;
    if (!hasReadHeader) {
      expect("spindrift", "began with %s in place of 'spindrift 1'");
      String version = word();
      if (!version.equals("1")) {
        throw new ProtocolException(
            version.equals("binary")
                ? "needs model.exchange = binary, and was sent text"
                : "asked for protocol version " + TextValues.quoted(version) + " in place of 1");
      }
      hasReadHeader = true;
    }
    double[][] states = new double[members][dimension];
    for (int k = 0; k < members; k++) {
      member = k;
      for (int i = 0; i < dimension; i++) {
        String word = word();
        if (word.equals("done")) {
          throw new ProtocolException(
              "said done after %d of %d numbers"
                  .formatted((long) k * dimension + i, (long) members * dimension));
        }
        states[k][i] = number(word);
      }
    }
    expect("done", "wrote %s in place of done");
    return states;
  }

  private void expect(String wanted, String complaint) throws IOException {
    String word = word();
    if (!word.equals(wanted)) {
      throw new ProtocolException(complaint.formatted(TextValues.quoted(word)));
    }
  }

  private static double number(String word) throws ProtocolException {
    double value = TextValues.number(word);
    if (Double.isNaN(value)) {
      value = TextValues.number(EXPONENT.matcher(word).replaceFirst("e"));
    }
    if (Double.isNaN(value) && !NOT_FINITE.matcher(word).matches()) {
      throw new ProtocolException("wrote " + TextValues.quoted(word) + " in place of a number");
    }
    return value;
  }

  private String word() throws IOException {
    StringBuilder word = new StringBuilder();
    int blanks = 0;
    while (word.length() < MAX_WORD_LENGTH) {
      if (position == filled) {
        position = 0;
        filled = Math.max(0, in.read(buffer));
        if (filled == 0) {
          throw new EOFException();
        }
      }
      char next = (char) (buffer[position++] & 0xff);
      if (!Character.isWhitespace(next)) {
        word.append(next);
      } else if (!word.isEmpty()) {
        return word.toString();
      } else if (++blanks > MAX_BLANKS) {
        throw new ProtocolException("wrote endless blank space");
      }
    }
    throw new ProtocolException("wrote an endless word, " + TextValues.quoted(word.toString()));
  }
}
