package org.spindrift.model.builtin;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.ArrayKeys;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.random.RandomStream;
import org.spindrift.math.statistics.NormalMixture;
import org.spindrift.model.JumpDynamics;
import org.spindrift.model.Labels;
import org.spindrift.model.ModelContext;
import org.spindrift.model.ModelKeys;
import org.spindrift.model.ModelSetup;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.RegimeObservationModel;
import org.spindrift.settings.Key;
import org.spindrift.settings.Kind;
import org.spindrift.settings.Section;

/**
 * A finite Markov chain. A state is the indicator of one regime, so its mean is each regime's
 * probability. Sensors see the normal values that a regime emits, and not the regime.
 *
 * @param probabilities row i holds the probabilities of going from regime i to each regime
 */
public record MarkovChain(double[][] probabilities) implements JumpDynamics {
  public static final Kind<ModelContext, ModelSetup> KIND =
      new Kind<>(
          "hmm",
          "a Markov chain of regimes that emit normal values; prior.mean is their probabilities",
          List.of(
              Key.required("transition", "a row for each regime: the next one's probabilities"),
              Key.required("means", "what each regime emits: a number, or a row of several"),
              Key.of("variances", "0", "of the emissions: one number, or laid out as means"),
              ModelKeys.UNIT_STEP),
          MarkovChain::read);

  private static ModelSetup read(Section model, ModelContext context) {
    ArrayKeys arrays = new ArrayKeys(model);
    int regimes = Math.max(1, arrays.length("transition"));
    double[][] given = perRegime(model, "transition", regimes, regimes);
    double[][] probabilities = Rows.each(given, row -> arrays.normalised("transition", row));
    int emitted = arrays.width("means");
    double[][] variances =
        model.isList("variances")
            ? perRegime(model, "variances", regimes, emitted)
            : Rows.filled(Vectors.filled(regimes, model.number("variances")), emitted);
    boolean isValid = Stream.of(variances).flatMapToDouble(Arrays::stream).allMatch(v -> v >= 0);
    model.expect(isValid, "variances", "numbers of at least 0");
    double[][] means = perRegime(model, "means", regimes, emitted);
    String complaint = "has no use for hmm, whose prior is the probabilities in mean";
    context.prior().forbid(List.of("variance", "mixture"), complaint);
    double[] initial = new ArrayKeys(context.prior()).probabilities("mean", regimes);
    Covariance none = Covariance.isotropic(regimes, 0);
    return ModelKeys.withStepNoise(model, new MarkovChain(probabilities), 0)
        .withSensor(
            emitted, (rows, noise) -> sensor(context.root(), means, variances, rows, noise), 0)
        .withPrior(new NormalMixture(initial, Rows.identity(regimes), none))
        .withLabels(new Labels(List.of(new Labels.Variable("regime", regimes, true, ""))));
  }

  private static double[][] perRegime(Section model, String key, int regimes, int width) {
    double[][] rows = new ArrayKeys(model).table(key, width, "as the other rows have");
    String complaint = "has %d entries and needs %d, one for each regime";
    model.require(rows.length == regimes, key, complaint, rows.length, regimes);
    return rows;
  }

  /** {@code means} and {@code variances} have a row for each regime. */
  private static ObservationModel sensor(
      Section root, double[][] means, double[][] variances, LinearMap rows, Covariance noise) {
    double[][] weights = rows.dense();
    boolean sharesEmission =
        Stream.of(Rows.transpose(weights))
            .anyMatch(column -> Arrays.stream(column).filter(each -> each != 0).count() > 1);
    String complaint = "of an hmm must have independent values; drop matrix or a full variance";
    root.require(noise.isDiagonal() && !sharesEmission, "sensors", complaint);
    double[][] squares = Rows.each(weights, row -> Vectors.times(row, row));
    return new RegimeObservationModel(
        LinearMap.of(Rows.product(weights, Rows.transpose(means))),
        LinearMap.of(Rows.product(squares, Rows.transpose(variances))),
        noise);
  }

  @Override
  public int dimension() {
    return probabilities.length;
  }

  @Override
  public double operations() {
    return 20.0 * dimension();
  }

  @Override
  public void addNoise(Layout layout, double[][] rows, double time, RandomStream random) {
    layout.forEachState(rows, state -> jump(state, random));
  }

  private void jump(double[] state, RandomStream random) {
    int regime = 0;
    for (int i = 1; i < state.length; i++) {
      regime = state[i] > state[regime] ? i : regime;
    }
    Arrays.fill(state, 0);
    state[random.pick(probabilities[regime])] = 1;
  }
}
