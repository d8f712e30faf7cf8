package org.spindrift.math.formula;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormulaParserTest {
  private static final Scope SCOPE =
      SampleFormulas.scope(
          true, Map.of("loop", "1 + loop[i + 1]", "round", "round", "d", "x[i] * c"));

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
          2 c # 3: expected an operator, not 'c'; write a product with *
          c ** 2 # 3: expected an operator, not '**'; write a power with ^
          (c + 1 # 7: expected an operator or ')', not the end
          c + # 4: expected a number, a name or '(', not the end
          c + cc # 5: 'cc' is not a known name; did you mean c?
          ln(c) # 1: 'ln' is not a function; did you mean log?
          x(1) # 1: 'x' is not a function; write an index in [ ]
          min(c) # 1: min takes 2 arguments, not 1
          x + 1 # 1: x needs an index
          c[i] # 1: c is one number
          x[5] # 3: the index is out of range; use 0 to 4
          x[i * 2] # 5: expected ']', not '*'
          x[1.5] # 3: expected a whole number
          0 < c < 1 # 7: expected an operator, not '<'; write a range as
          1,5 # 2: expected an operator, not ','; write decimals with a point
          1e999 # 1: the number is too large
          c − 1 # 3: expected an operator, not the character U+2212
          round # 1: round is defined by way of itself
          c; System.exit(0) # 2: expected an operator, not ';'
          Math.abs(c) # 1: 'Math' is not a known name
          """)
  void aFaultHasItsPositionAndItsFix(String text, String message) {
    assertThatThrownBy(() -> SCOPE.parse(text))
        .isInstanceOf(FormulaException.class)
        .hasMessageStartingWith("at character " + message);
  }

  @Test
  void lengthNestingAndSizeAreLimited() {
    assertThatThrownBy(() -> SCOPE.parse("c+".repeat(6000) + "c"))
        .hasMessageContaining("no longer");
    for (String opening : List.of("(", "-", "c^", "sin(")) {
      assertThatThrownBy(() -> SCOPE.parse(opening.repeat(2000) + "c"))
          .hasMessageContaining("64 deep");
    }
    assertThatThrownBy(() -> SCOPE.parse("c+".repeat(600) + "c"))
        .hasMessageContaining("more than 500");
    Map<String, String> doubling = new HashMap<>(Map.of("d26", "c"));
    for (int k = 0; k < 26; k++) {
      doubling.put("d" + k, "d%d[i] + d%d[i + %d]".formatted(k + 1, k + 1, 1 << k));
    }
    assertThatThrownBy(() -> SampleFormulas.scope(true, doubling).parse("d0"))
        .hasMessageContaining("more than 500");
    String manyIndices =
        IntStream.range(0, 900).mapToObj(k -> "d[i+" + k + "]").collect(joining("*"));
    assertThatThrownBy(
            () ->
                SampleFormulas.scope(true, Map.of("d", "1*".repeat(4000) + "1")).parse(manyIndices))
        .hasMessageContaining("more than 250000 characters");
  }

  @Test
  void anyTextEndsInAValueOrAOneLineRefusal() {
    Random random = new Random(1);
    List<String> loops =
        List.of(
            "x",
            "[",
            "]",
            "i",
            "(",
            ")",
            "-",
            "+",
            "^",
            "*",
            ",",
            "1",
            ".",
            "e",
            "99999999999",
            "d",
            "loop",
            "points",
            "if(",
            "<",
            "=",
            "\"",
            "\\u0022",
            "\n",
            "\0",
            "σ",
            ";",
            "}",
            "/*",
            "%s",
            " ",
            "");
    int accepted = 0;
    for (int round = 0; round < 20_000; round++) {
      StringBuilder text =
          new StringBuilder(SampleFormulas.draw(random, random.nextInt(3), true).text());
      for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
        int at = random.nextInt(text.length() + 1);
        text.replace(at, at + random.nextInt(2), loops.get(random.nextInt(loops.size())));
      }
      try {
        Formula formula = SCOPE.parse(text.toString());
        if (++accepted % 10 == 0) {
          KernelArguments arguments =
              new FormulaInputs(Map.of(), SampleFormulas.PARAMETERS, List.of()).at(0);
          formula
              .kernel(Equations.Task.STATE)
              .run(arguments.ofState(new double[10], new double[1]), 0, SampleFormulas.POINTS);
        }
      } catch (FormulaException e) {
        assertThat(e.getMessage()).matches("at character [0-9]+: \\P{Cc}+");
      }
    }
    assertThat(accepted).isBetween(500, 10_000);
  }
}
