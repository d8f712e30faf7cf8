package org.spindrift.model.external;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.URI;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.spindrift.Cli;
import org.spindrift.Duck;
import org.spindrift.api.model.UserModel;
import org.spindrift.model.Dynamics;
import org.spindrift.run.StudyRun;

/** The shipped examples, and the built-in model that they must agree with. */
final class Examples {
  /** Short, since chaos magnifies the rounding in which two codes differ. */
  static final String[] SHORT = {
    "twin={trajectories=2, cycles=12}",
    "bound=true",
    "methods.ekf.type=ekf",
    "methods.pf={type=particle, members=60}"
  };

  private static final String BUILT_IN =
      """
      model { type = lorenz63, dt = 0.01, noise = 0.5, noise-interval = 0.25, noise-at = observation }
      prior { mean = [1.508870, -1.531271, 25.46091], variance = 1 }
      twin { trajectories = 4, cycles = 100, interval = 0.25 }
      sensors.all { variance = 2 }
      methods.enkf { type = enkf, members = 50 }
      """;

  private Examples() {}

  static Duck builtIn(Path folder, String... settings) {
    return Cli.run(
        Cli.write(folder.resolve("built-in.conf"), BUILT_IN), folder.resolve("built-in"), settings);
  }

  static String[] shortWith(String... settings) {
    return Stream.concat(Stream.of(SHORT), Stream.of(settings)).toArray(String[]::new);
  }

  /** Finite differences are good to about ten digits, of which chaos takes some. */
  static void assertSameScores(Duck result, Duck expected) {
    String query = "select mse, rmse, spread, bound, log_likelihood from {summary} order by method";
    double[] wanted = expected.numbers(query);
    double[] found = result.numbers(query);
    assertThat(found).hasSameSizeAs(wanted).hasSize(15);
    for (int i = 0; i < wanted.length; i++) {
      assertThat(found[i]).isCloseTo(wanted[i], withinPercentage(1e-4));
    }
  }

  static Dynamics dynamics(Path file, String... overrides) {
    return StudyRun.read(file.toString(), List.of(overrides))
        .points()
        .get(0)
        .experiment()
        .problem()
        .typical()
        .dynamics();
  }

  /** Compiles a class into a jar, which is then the only place that has it. */
  static Path jar(Path jar, Path source) throws IOException {
    URL api = UserModel.class.getProtectionDomain().getCodeSource().getLocation();
    Path classes = Files.createTempDirectory(jar.getParent(), "classes");
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(
                    null,
                    null,
                    null,
                    "-proc:none",
                    "-cp",
                    Path.of(URI.create(api.toString())).toString(),
                    "-d",
                    classes.toString(),
                    source.toString()))
        .isZero();
    assertThat(
            java.util.spi.ToolProvider.findFirst("jar")
                .orElseThrow()
                .run(System.out, System.err, "cf", jar.toString(), "-C", classes.toString(), "."))
        .isZero();
    return jar;
  }

  static void assumeInstalled(String program) {
    boolean isThere = new Program(List.of(program), "", "").executable().isPresent();
    if (!isThere) {
      System.err.println("NOTICE: a test is skipped, since " + program + " is not installed");
    }
    assumeTrue(isThere, program + " is not installed");
  }
}
