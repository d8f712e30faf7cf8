package org.spindrift.model.external;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;

/** How requests and replies pass through a process's pipes, as docs/models.md specifies. */
public enum Protocol {
  TEXT,
  BINARY;

  /** Reads one process's replies. A wrong one is a ProtocolException, their end an EOFException. */
  interface Replies {
    /** A number that is not finite is read as NaN. */
    double[][] read(int members, int dimension) throws IOException;

    /** The member whose numbers are awaited, or the last one once all have come. */
    int member();
  }

  Replies replies(InputStream in) {
    return this == TEXT ? new ReplyReader(in) : new BinaryReplyReader(in);
  }

  void write(StepRequest request, OutputStream out) throws IOException {
    out.write(request.header().getBytes(US_ASCII));
    if (this == TEXT) {
      writeText(request.states(), out);
    } else {
      writeBinary(request.states(), out);
    }
    out.flush();
  }

  /** Java writes each double with the digits that give the same bits back. */
  private static void writeText(double[][] states, OutputStream out) throws IOException {
    Writer text = new BufferedWriter(new OutputStreamWriter(out, US_ASCII));
    for (double[] state : states) {
      for (int i = 0; i < state.length; i++) {
        text.write(Double.toString(state[i]));
        text.write(i + 1 < state.length ? ' ' : '\n');
      }
    }
    text.flush();
  }

  private static void writeBinary(double[][] states, OutputStream out) throws IOException {
    int chunk = Math.min(states[0].length, BinaryReplyReader.CHUNK);
    ByteBuffer bytes = ByteBuffer.allocate(chunk * Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    DoubleBuffer numbers = bytes.asDoubleBuffer();
    for (double[] state : states) {
      for (int from = 0; from < state.length; from += chunk) {
        int count = Math.min(chunk, state.length - from);
        numbers.put(0, state, from, count);
        out.write(bytes.array(), 0, count * Double.BYTES);
      }
    }
  }
}
