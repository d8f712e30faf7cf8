package org.spindrift.model.external;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.util.List;
import java.util.concurrent.Future;
import org.spindrift.settings.TextValues;

/** The end of a program's standard error, which must be drained or the program would block. */
final class StderrTail {
  private static final int MAX_CHARACTERS = 1000;
  private static final int MAX_LINES = 8;

  @SuppressWarnings("JdkObsolete") // One thread writes it while another reads.
  private final StringBuffer tail = new StringBuffer();

  /** Reads the stream to its end, on another thread. */
  Future<?> follow(InputStream stream) {
    return ModelProcess.PIPE_THREADS.submit(() -> drain(stream));
  }

  private void drain(InputStream stream) {
    char[] buffer = new char[4096];
    try (Reader in = new InputStreamReader(stream, UTF_8)) {
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        tail.append(buffer, 0, count).delete(0, Math.max(0, tail.length() - MAX_CHARACTERS));
      }
    } catch (IOException e) {
      tail.append("\n(the rest could not be read)");
    }
  }

  boolean isEmpty() {
    return tail.toString().isBlank();
  }

  String describe() {
    return "its standard error " + (isEmpty() ? "is empty" : "ends: " + lastLines());
  }

  /** On one line. */
  String lastLines() {
    List<String> lines =
        tail.toString().lines().map(String::strip).filter(line -> !line.isEmpty()).toList();
    List<String> last = lines.subList(Math.max(0, lines.size() - MAX_LINES), lines.size());
    return TextValues.printable(String.join(" | ", last));
  }
}
