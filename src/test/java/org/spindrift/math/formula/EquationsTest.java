package org.spindrift.math.formula;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.model.VectorField;
import org.spindrift.model.formula.FormulaField;

class EquationsTest {
  private static final int N = 2 * SampleFormulas.POINTS;
  private static final FormulaInputs GIVENS =
      new FormulaInputs(Map.of("c", SampleFormulas.POINTS), SampleFormulas.PARAMETERS, List.of());

  private static FormulaField field(Scope scope, String... texts) {
    return new FormulaField(
        new Equations(
            Stream.of(texts).map(text -> scope.parse(text, SampleFormulas.POINTS)).toList()),
        GIVENS);
  }

  private static double[] meaning(List<SampleFormulas> samples, double[] state) {
    return IntStream.range(0, N)
        .mapToDouble(
            k ->
                samples
                    .get(k / SampleFormulas.POINTS)
                    .meaning()
                    .of(state, k % SampleFormulas.POINTS))
        .toArray();
  }

  private static double[] rates(VectorField field, double[] state) {
    double[] rates = new double[field.dimension()];
    field.rates(state, SampleFormulas.TIME, rates);
    return rates;
  }

  @Property(tries = 100, seed = "1", shrinking = ShrinkingMode.OFF)
  void kernelsAndTheirDerivativesAgreeWithThePlainMeaning(
      @ForAll long seed, @ForAll boolean wraps) {
    Random random = new Random(seed);
    List<SampleFormulas> samples =
        List.of(SampleFormulas.draw(random, 4, wraps), SampleFormulas.draw(random, 2, wraps));
    FormulaField field =
        field(SampleFormulas.scope(wraps, Map.of()), samples.get(0).text(), samples.get(1).text());
    double[] state = random.doubles(N, -2, 2).toArray();
    double[] change = random.doubles(N, -1, 1).toArray();
    double[] weights = random.doubles(N, -1, 1).toArray();

    assertThat(rates(field, state)).containsExactly(meaning(samples, state), within(1e-10));
    double[][] rows = Rows.zeros(N, 2);
    field.rates(Rows.transpose(new double[][] {change, state}), SampleFormulas.TIME, rows);
    assertThat(Rows.column(rows, 0)).containsExactly(rates(field, change));
    assertThat(Rows.column(rows, 1)).containsExactly(rates(field, state));

    double h = 1e-6;
    double[] difference =
        Vectors.plus(
            meaning(samples, Vectors.plus(state, h, change)),
            -1,
            meaning(samples, Vectors.plus(state, -h, change)));
    field.tangent(
        state, SampleFormulas.TIME, Rows.transpose(new double[][] {weights, change}), rows);
    double[] tangent = Rows.column(rows, 1);
    double size = 1 + Math.sqrt(Vectors.dot(tangent, tangent));
    assertThat(tangent)
        .containsExactly(Vectors.affine(difference, 0.5 / h, 0), within(1e-6 * size));

    double[] pulled = Vectors.filled(N, 7);
    field.adjoint(state, SampleFormulas.TIME, weights, pulled);
    assertThat(Vectors.dot(pulled, change))
        .isCloseTo(Vectors.dot(weights, tangent), within(1e-12 * size));
  }

  @Test
  void aShiftedDefinitionClosesALineAndGoesRoundARing() {
    Map<String, String> flux = Map.of("flux", "x[i + 1] - x[i]", "place", "i");
    double[] state = {1, 0, 0, 0, 4, 0, 0, 0, 0, 0};
    String[] texts = {"flux[i] - flux[i - 1]", "place[i - 1]"};
    assertThat(rates(field(SampleFormulas.scope(false, flux), texts), state))
        .containsExactly(-1, 1, 0, 4, -4, -1, 0, 1, 2, 3);
    assertThat(rates(field(SampleFormulas.scope(true, flux), texts), state))
        .containsExactly(2, 1, 0, 4, -7, 4, 0, 1, 2, 3);
  }

  @Test
  void theLargestFormulaStillCompilesWithItsDerivatives() {
    StringBuilder text = new StringBuilder("max(x[i], 1)");
    Scope scope = SampleFormulas.scope(true, Map.of());
    for (int k = 0; k < 8; k++) {
      text.insert(0, '(').append("^y[i]").append(')');
    }
    String tower = "^x[i]".repeat(54);
    for (int k = 0; k < 8; k++) {
      text.append(" / (x[i] * ")
          .append(1 + (k + 1) * 1e-9)
          .append(')')
          .append(
              tower
                  .replaceFirst("x\\[i]$", "y[i + " + k % 5 + "]")
                  .replace("^x[i]^y", k < 5 ? "^x[i]^y" : "^y[i]^y"));
    }
    Formula formula = scope.parse(text.toString());
    assertThat(formula.nodes.size()).isBetween(470, 500);
    FormulaField field = field(scope, text.toString(), "0");
    double[] ones = Vectors.filled(N, 1);
    double[] pulled = new double[N];
    double[][] rows = Rows.zeros(N, 1);
    field.adjoint(ones, 0, ones, pulled);
    field.tangent(ones, 0, Rows.transpose(new double[][] {ones}), rows);
    // At 1 only the bases count: x over eight factors x.
    assertThat(rows[0][0]).isCloseTo(-7, within(1e-5));
    assertThat(Vectors.sum(pulled)).isCloseTo(-35, within(1e-4));
  }

  /** Each operation has two varying operands or a long derivative. The branch is never taken. */
  @ParameterizedTest
  @ValueSource(strings = {"atan2(%s, y[i])", "y[i]^%s", "acos(%s)", "mod(y[i], %s)"})
  void soDoesTheLargestFormulaOfTheCostliestOperations(String form) {
    List<String> towers = new ArrayList<>();
    for (int k = 0; k < 9; k++) {
      String tower = k < 5 ? "x[i + " + k + "]" : "y[i - " + (k - 4) + "]";
      for (int level = 0; level < 52; level++) {
        tower = form.formatted(tower);
      }
      towers.add(tower);
    }
    String text = "if(1, 2 * x[i], " + String.join(" / ", towers) + ")";
    Scope scope = SampleFormulas.scope(true, Map.of());
    assertThat(scope.parse(text).nodes.size()).isBetween(470, 500);
    FormulaField field = field(scope, text, "0");
    double[] ones = Vectors.filled(N, 1);
    double[] pulled = new double[N];
    double[][] rows = Rows.zeros(N, 1);
    field.adjoint(ones, 0, ones, pulled);
    field.tangent(ones, 0, Rows.transpose(new double[][] {ones}), rows);
    assertThat(rows[0][0]).isEqualTo(2);
    assertThat(Vectors.sum(pulled)).isEqualTo(10);
  }

  @Test
  void neitherNamesNorValuesReachTheCompiler() {
    List<CompiledFormula> kernels = new ArrayList<>();
    for (String name : List.of("harmless", "System")) {
      Scope scope =
          new Scope(
              Map.of(
                  name,
                  new Scope.Symbol(Operation.STATE, 0, 1, false),
                  "exit",
                  new Scope.Symbol(Operation.PARAMETER, 0, 1, false)),
              Map.of(),
              1,
              false);
      kernels.add(scope.parse("exit * " + name).kernel(Equations.Task.STATE));
    }
    assertThat(kernels.get(1)).isSameAs(kernels.get(0));
    assertThat(kernels.get(0).getClass().getName()).startsWith("org.spindrift.");
  }

  @Test
  void aFieldIsShippedWithoutItsClasses() throws IOException, ClassNotFoundException {
    FormulaField field = field(SampleFormulas.scope(true, Map.of()), "c * x[i]", "y[i - 1]");
    double[] ones = Vectors.filled(N, 1);
    assertThat(rates(field, ones)[0]).isEqualTo(1.3);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(field.withParameter("parameters.c", 5).orElseThrow());
    }
    assertThat(bytes.toString(UTF_8)).doesNotContain("Compiled");
    VectorField back =
        (VectorField)
            new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    assertThat(rates(back, ones)[0]).isEqualTo(5);
    assertThat(field.withParameter("parameters.k", 5)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "sin(t) * x[i] / c - y[0] + 1; true",
        "if(i == 0, t, x[i - 1]); true",
        "x[i] * y[i]; false",
        "if(x[i] > 0, 1, 0); false",
        "c / x[i]; false",
        "abs(x[i]); false"
      })
  void linearityIsReadFromTheTree(String text, boolean isAffine) {
    assertThat(SampleFormulas.scope(false, Map.of()).parse(text).isAffine()).isEqualTo(isAffine);
  }
}
