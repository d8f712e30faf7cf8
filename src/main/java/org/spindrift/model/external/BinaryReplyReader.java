package org.spindrift.model.external;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import org.spindrift.settings.TextValues;

/** Reads a program's standard output as little-endian doubles, with a line after each reply. */
final class BinaryReplyReader implements Protocol.Replies {
  /** The numbers that fill a pipe. */
  static final int CHUNK = 1 << 13;

  private static final String GREETING = "spindrift binary 1";
  private static final int MAX_LINE_LENGTH = 400;
  private static final byte[] DONE = "done\n".getBytes(US_ASCII);

  private final InputStream in;

  /** The bytes being read, after the last few of those before them. */
  private final byte[] buffer = new byte[Double.BYTES + CHUNK * Double.BYTES];

  private final DoubleBuffer numbers =
      ByteBuffer.wrap(buffer).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
  private boolean hasReadGreeting;
  private long bytesRead;
  private volatile int member;

  BinaryReplyReader(InputStream in) {
    this.in = in;
  }

  @Override
  public int member() {
    return member;
  }

  @Override
  public double[][] read(int members, int dimension) throws IOException {
    member = 0;
    bytesRead = 0;
    if (!hasReadGreeting) {
      readGreeting();
      hasReadGreeting = true;
    }
    long total = (long) members * dimension;
    double[][] states = new double[members][dimension];
    for (int k = 0; k < members; k++) {
      member = k;
      double[] state = states[k];
      for (int from = 0; from < dimension; from += CHUNK) {
        int count = Math.min(CHUNK, dimension - from);
        fill(count * Double.BYTES, total);
        numbers.get(1, state, from, count);
      }
      for (int i = 0; i < dimension; i++) {
        if (Double.isInfinite(state[i])) {
          state[i] = Double.NaN;
        }
      }
    }
    readDone(total);
    return states;
  }

  private void readDone(long total) throws IOException {
    refuseEarlyDone(Double.BYTES, total);
    for (byte wanted : DONE) {
      if (next() != wanted) {
        String advice = "(logs belong on standard error)";
        throw new ProtocolException(
            "wrote other bytes in place of done after %d numbers %s".formatted(total, advice));
      }
    }
  }

  private void readGreeting() throws IOException {
    StringBuilder line = new StringBuilder();
    for (int c = next(); c != '\n' && line.length() < MAX_LINE_LENGTH; c = next()) {
      line.append((char) c);
    }
    if (!line.toString().strip().equals(GREETING)) {
      throw new ProtocolException(
          "began with %s in place of '%s', which model.exchange = binary needs,"
              .formatted(TextValues.quoted(line.toString()), GREETING));
    }
  }

  private int next() throws IOException {
    int value = in.read();
    if (value < 0) {
      throw new EOFException();
    }
    return value;
  }

  /**
   * A program whose reply was short waits for the next request, so what it wrote last is looked at
   * before each wait. Numbers end in those five bytes about once in 10^12 waits.
   */
  private void refuseEarlyDone(int end, long total) throws IOException {
    if (bytesRead >= DONE.length
        && Arrays.equals(buffer, end - DONE.length, end, DONE, 0, DONE.length)
        && in.available() == 0) {
      long count = (bytesRead - DONE.length) / Double.BYTES;
      throw new ProtocolException("said done after %d of %d numbers".formatted(count, total));
    }
  }

  private void fill(int length, long total) throws IOException {
    int end = Double.BYTES;
    while (end < Double.BYTES + length) {
      refuseEarlyDone(end, total);
      int count = in.read(buffer, end, Double.BYTES + length - end);
      if (count < 0) {
        throw new EOFException();
      }
      end += count;
      bytesRead += count;
    }
    System.arraycopy(buffer, length, buffer, 0, Double.BYTES);
  }
}
