package org.spindrift.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.spindrift.Child;
import org.spindrift.Cli;

/**
 * A process that ran to its end.
 *
 * @param peakBytes the most memory that it had resident, which only Linux tells
 */
record Measured(Cli result, double seconds, double peakBytes) {
  static Measured of(Path folder, Map<String, String> environment, Object... command)
      throws Exception {
    long start = System.nanoTime();
    Child child = Child.start(folder, environment, command);
    double peak = 0;
    while (!child.process().waitFor(100, TimeUnit.MILLISECONDS)) {
      peak = Math.max(peak, peakBytes(child.process().pid()));
    }
    double seconds = (System.nanoTime() - start) / 1e9;
    return new Measured(child.finish().succeeded(), seconds, peak);
  }

  private static double peakBytes(long pid) {
    try {
      Matcher peak =
          Pattern.compile("VmHWM:\\s*([0-9]+)")
              .matcher(Files.readString(Path.of("/proc/" + pid + "/status")));
      return peak.find() ? 1024 * Double.parseDouble(peak.group(1)) : 0;
    } catch (IOException e) {
      return 0;
    }
  }

  /** Runs a baseline with the kernels that OpenBLAS would choose by itself. */
  static Measured baseline(Path folder, Object... command) throws Exception {
    return of(
        folder,
        Map.of(),
        "env",
        "-u",
        "OPENBLAS_CORETYPE",
        "-u",
        "OPENBLAS_L2_SIZE",
        List.of(command));
  }

  double figure(String name) {
    Matcher figure = Pattern.compile(name + "=([0-9.]+)").matcher(result.out());
    assertThat(figure.find()).isTrue();
    return Double.parseDouble(figure.group(1));
  }
}
