package org.spindrift.experiment.read;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.ArrayKeys;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.statistics.NormalMixture;
import org.spindrift.model.Labels;
import org.spindrift.model.builtin.MarkovChain;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.RegimeObservationModel;
import org.spindrift.settings.Key;
import org.spindrift.settings.Kind;
import org.spindrift.settings.Section;

/** Reads a hidden Markov chain. Its sensors see what it emits, and not its regime. */
final class ChainReader {
  private static final String PER_REGIME = "one for each regime";

  static final Kind<ReadingContext, ModelSetup> KIND =
      new Kind<>(
          "hmm",
          "a Markov chain of regimes that emit normal values; prior.mean is their probabilities",
          List.of(
              Key.required("transition", "a row for each regime: the chance of going to each"),
              Key.required("means", "what each regime emits: a number, or a row of several"),
              Key.of("variances", "0", "of what is emitted: one number, or laid out as means"),
              ModelKeys.UNIT_STEP),
          ChainReader::read);

  private ChainReader() {}

  private static ModelSetup read(Section model, ReadingContext around) {
    ArrayKeys arrays = new ArrayKeys(model);
    int regimes = Math.max(1, arrays.length("transition"));
    double[][] chances =
        Rows.each(
            perRegime(model, "transition", regimes, regimes),
            row -> PriorReader.checked(model, "transition", row));
    int emitted = arrays.width("means");
    double[][] variances =
        model.isList("variances")
            ? perRegime(model, "variances", regimes, emitted)
            : Rows.filled(Vectors.filled(regimes, model.number("variances")), emitted);
    if (Stream.of(variances).flatMapToDouble(Arrays::stream).anyMatch(each -> each < 0)) {
      throw model.wrong("variances", "numbers of at least 0");
    }
    double[][] levels = Rows.transpose(perRegime(model, "means", regimes, emitted));
    double[][] scatter = Rows.transpose(variances);
    Covariance none = Covariance.isotropic(regimes, 0);
    return ModelSetup.plain(ModelKeys.withStepNoise(model, new MarkovChain(chances), 0))
        .withSensor(emitted, (rows, noise) -> sensor(around, levels, scatter, rows, noise))
        .withSensorVariance(0)
        .withPrior(new NormalMixture(start(around.prior(), regimes), Rows.identity(regimes), none))
        .withLabels(new Labels(List.of(new Labels.Variable("regime", regimes, true, ""))));
  }

  private static double[][] perRegime(Section model, String key, int regimes, int width) {
    double[][] rows = new ArrayKeys(model).table(key, width, "as the other rows have");
    if (rows.length != regimes) {
      throw model.error(
          key, "has %d entries and needs %d, %s".formatted(rows.length, regimes, PER_REGIME));
    }
    return rows;
  }

  private static double[] start(Section prior, int regimes) {
    prior.forbid(
        List.of("variance", "mixture"),
        "has no use for hmm, whose prior is the probabilities in mean");
    return PriorReader.chances(prior, "mean", regimes);
  }

  private static ObservationModel sensor(
      ReadingContext around,
      double[][] levels,
      double[][] scatter,
      LinearMap rows,
      Covariance noise) {
    double[][] weights = rows.dense();
    boolean sharesOne =
        Stream.of(Rows.transpose(weights))
            .anyMatch(column -> Arrays.stream(column).filter(each -> each != 0).count() > 1);
    if (!noise.isDiagonal() || sharesOne) {
      throw around
          .root()
          .error(
              "sensors", "of an hmm must have independent values; drop matrix or a full variance");
    }
    return new RegimeObservationModel(
        LinearMap.of(Rows.product(weights, levels)),
        LinearMap.of(Rows.product(Rows.each(weights, row -> Vectors.times(row, row)), scatter)),
        noise);
  }
}
