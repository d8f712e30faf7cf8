package org.spindrift.model.external;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.util.List;
import org.spindrift.settings.TextValues;

/** The end of a program's standard error, which must be drained or the program would block. */
final class StderrTail {
  private static final int MAX_CHARACTERS = 1000;
  private static final int MAX_LINES = 8;

  private final StringBuilder tail = new StringBuilder();

  void drain(InputStream stream) {
    char[] buffer = new char[4096];
    try (Reader in = new InputStreamReader(stream, UTF_8)) {
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        add(new String(buffer, 0, count));
      }
    } catch (IOException e) {
      add("\n(the rest could not be read)");
    }
  }

  private synchronized void add(String text) {
    tail.append(text).delete(0, Math.max(0, tail.length() - MAX_CHARACTERS));
  }

  /** On one line. */
  synchronized String describe() {
    List<String> lines =
        tail.toString().lines().map(String::strip).filter(line -> !line.isEmpty()).toList();
    return lines.isEmpty()
        ? "its standard error is empty"
        : "its standard error ends: "
            + TextValues.printable(
                String.join(
                    " | ", lines.subList(Math.max(0, lines.size() - MAX_LINES), lines.size())));
  }
}
