package org.spindrift.model.external;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.spindrift.Cli;
import org.spindrift.Duck;
import org.spindrift.math.kernel.Rows;
import org.spindrift.model.Dynamics;
import org.spindrift.model.ModelException;

class BinaryExchangeTest {
  /** Halves states in either protocol, but does what its mood says to member 2 at time 1. */
  private static final String MOODY =
      """
      import os, struct, sys, time
      binary, mood = sys.argv[1] == "binary", sys.argv[2]
      source, sink = sys.stdin.buffer, sys.stdout.buffer
      def send(data):
          sink.write(data)
          sink.flush()
      send(b"spindrift binary 1\\n" if binary else b"spindrift 1\\n")
      for header in source:
          _, members, size, steps, start, _, _ = header.split()
          with open("requests", "a") as log:
              print(int(members), file=log)
          layout = "<%dd" % int(size)
          for member in range(int(members)):
              state = (struct.unpack(layout, source.read(8 * int(size))) if binary
                       else map(float, source.readline().split()))
              state = [x * 0.5 ** int(steps) for x in state]
              if member == 2 and float(start) == 1:
                  print("last words", file=sys.stderr, flush=True)
                  if mood == "crash": os._exit(3)
                  if mood == "hang": time.sleep(600)
                  if mood == "short": break
                  if mood == "chatty": send(b"step 1\\n")
                  if mood == "infinite": state[1] = float("inf")
                  while mood == "endless": send(bytes(4096))
              send(struct.pack(layout, *state) if binary
                   else " ".join(map(repr, state)).encode() + b"\\n")
          send(b"done\\n")
      """;

  @TempDir Path folder;

  private Path moody(String exchange, String mood) {
    Examples.assumeInstalled("python3");
    Cli.write(folder.resolve("moody.py"), MOODY);
    return Cli.write(
        folder.resolve("e.conf"),
        """
        model { type = external, command = [python3, moody.py, %s, %s], exchange = %1$s, dimension = 2 }
        prior { mean = 0, variance = 1 }
        twin.cycles = 3
        sensors.all.variance = 1
        methods.etkf { type = etkf, members = 5 }
        """
            .formatted(exchange, mood));
  }

  @Test
  void statesLongerThanAPipeComeBackToTheBit() {
    Dynamics program = Examples.dynamics(moody("binary", "calm"), "model.dimension=20000");
    Random random = new Random(1);
    double[][] states = new double[3][];
    Arrays.setAll(states, k -> random.doubles(20_000, -1e9, 1e9).toArray());
    double[][] expected =
        Rows.each(states, state -> Arrays.stream(state).map(x -> x / 4).toArray());
    program.stepper(Dynamics.Layout.STATE).integrate(states, 0, 1, 0, 2);
    UserCode.behind(program).orElseThrow().release();
    assertThat(states).isDeepEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"tasks", "distributed"})
  void membersGoTogetherAndGiveTheBitsOfText(String execution) throws IOException {
    String[] settings = {
      "model.noise=0.3",
      "twin.interval=2",
      "methods.pf={type=particle, members=9}",
      "execution=" + execution
    };
    String query = "select method, mse, spread from {summary} order by method";
    Duck text = Cli.run(moody("text", "calm"), folder.resolve("text"), settings);
    assertThat(Files.readAllLines(folder.resolve("requests"))).doesNotContain("5");
    Duck binary = Cli.run(moody("binary", "calm"), folder.resolve("binary"), settings);
    assertThat(Files.readAllLines(folder.resolve("requests"))).contains("5");
    assertThat(binary.rows(query)).hasSize(2).isEqualTo(text.rows(query));
  }

  @ParameterizedTest
  @CsvSource({
    "short, 600, said done after 4 of 10 numbers for member 2",
    "chatty, 600, in place of done after 10 numbers",
    "endless, 600, in place of done after 10 numbers",
    "crash, 600, exited with status 3 for member 2",
    "hang, 4, hung",
    "infinite, 600, NaN or infinity in component 1 for member 2"
  })
  void aBadReplyIsExplained(String mood, int timeout, String message) {
    Dynamics program = Examples.dynamics(moody("binary", mood), "model.timeout=" + timeout);
    assertThatThrownBy(() -> program.stepper(Dynamics.Layout.STATE).step(new double[5][2], 1))
        .isInstanceOf(ModelException.class)
        .hasMessageContainingAll(message, "last words");
  }

  @ParameterizedTest
  @CsvSource({"text, binary", "binary, text"})
  void aProgramOfTheOtherProtocolIsToldTheKey(String spoken, String set) {
    Dynamics program = Examples.dynamics(moody(spoken, "calm"), "model.exchange=" + set);
    assertThatThrownBy(() -> program.stepper(Dynamics.Layout.STATE).step(new double[1][2], 0))
        .hasMessageContaining("model.exchange = binary");
  }

  @Test
  void theShippedExampleTakesTheBuiltInModelsSteps() {
    Examples.assumeInstalled("python3");
    Dynamics program = Examples.dynamics(Path.of("conf/models/binary/lorenz96.conf"));
    double[][] found = {new Random(2).doubles(40, -3, 8).toArray()};
    double[][] expected = Rows.copy(found);
    program.stepper(Dynamics.Layout.STATE).integrate(found, 0, 0.05, 0, 3);
    UserCode.behind(program).orElseThrow().release();
    Examples.dynamics(Path.of("conf/lorenz96.conf"))
        .stepper(Dynamics.Layout.STATE)
        .integrate(expected, 0, 0.05, 0, 3);
    assertThat(found[0]).containsExactly(expected[0], within(1e-12));
  }
}
