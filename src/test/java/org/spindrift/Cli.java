package org.spindrift;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.spindrift.cli.Main;

/** What one command did. */
public record Cli(int status, String out, String err) {
  /** Runs in this JVM, with embedded Spark. */
  public static Cli of(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.execute(
            new PrintWriter(out), new PrintWriter(err), words(arguments).toArray(String[]::new));
    return new Cli(status, out.toString(), err.toString());
  }

  /** Runs an experiment that must succeed. Each setting is KEY=VALUE, or a flag. */
  public static Duck run(Object file, Path folder, String... settings) {
    of("run", file, "--out", folder, flags(settings)).succeeded();
    return new Duck(folder);
  }

  public static List<String> flags(String... settings) {
    return Stream.of(settings)
        .map(setting -> setting.startsWith("--") ? setting : "--set=" + setting)
        .toList();
  }

  static List<String> words(Object... arguments) {
    return Stream.of(arguments)
        .flatMap(
            each -> each instanceof List<?> list ? words(list.toArray()).stream() : Stream.of(each))
        .map(String::valueOf)
        .toList();
  }

  public static Path write(Path file, String text) {
    try {
      Files.createDirectories(file.getParent());
      return Files.writeString(file, text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Cli succeeded() {
    assertThat(status).as(err).isZero();
    return this;
  }

  /** Bad input gives status 2 and one line, and no result. */
  public void refused(String... fragments) {
    assertThat(status).as(err).isEqualTo(2);
    assertThat(err).hasLineCount(1).startsWith("spindrift: ").contains(fragments);
    assertThat(out).isEmpty();
  }
}
