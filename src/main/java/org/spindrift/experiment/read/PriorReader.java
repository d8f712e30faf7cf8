package org.spindrift.experiment.read;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.spindrift.experiment.grid.Grids;
import org.spindrift.math.linalg.ArrayKeys;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.statistics.Law;
import org.spindrift.math.statistics.Normal;
import org.spindrift.math.statistics.NormalMixture;
import org.spindrift.math.statistics.SmoothNoiseLaw;
import org.spindrift.model.ModelKeys;
import org.spindrift.model.ModelSetup;
import org.spindrift.model.SmoothNoiseKeys;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/** Reads the law of the first state. */
public final class PriorReader {
  public static final List<Key> KEYS =
      List.of(
          Key.required(
              "mean", "mean of the first state: a number, a list, or a field as { variable }"),
          Key.required("variance", "variance of the first state"),
          Key.optional("smooth-noise", "none", "smooth noise that is added to each draw of a grid"),
          Key.optional("mixture", "none", "several means with weights, in place of mean"),
          Key.optional("time", "0, or the first time in the files", "the time of the first state"),
          Key.of("spin-up", "0", "integrate a draw this long without noise, and make it the mean"));

  public static final List<Key> MIXTURE_KEYS =
      List.of(
          Key.required("means", "a row for each part; for one component, a number for each"),
          Key.optional("weights", "equal", "each part's probability"));

  private PriorReader() {}

  static Law read(Section prior, ModelSetup nature, ReadingContext around) {
    Law plain = plain(prior, nature, around);
    return prior.has("smooth-noise")
        ? new SmoothNoiseLaw(
            plain, SmoothNoiseKeys.read(prior, nature.model().dimension(), new ModelInputs(around)))
        : plain;
  }

  private static Law plain(Section prior, ModelSetup nature, ReadingContext around) {
    if (nature.prior().filter(NormalMixture.class::isInstance).isPresent()) {
      // The model's own reader has taken the mean as the parts' weights.
      return nature.prior().get();
    }
    ArrayKeys arrays = new ArrayKeys(prior);
    int dimension = nature.model().dimension();
    Optional<Law> own = nature.prior();
    prior.atMostOne("mean", "mixture");
    Supplier<Covariance> variance =
        () ->
            own.isPresent() && !prior.has("variance")
                ? own.get().variance()
                : arrays.variance("variance", dimension, ModelKeys.PER_COMPONENT);
    if (prior.has("mixture")) {
      Section mixture = prior.child("mixture").allow(MIXTURE_KEYS);
      double[][] means = new ArrayKeys(mixture).table("means", dimension, ModelKeys.PER_COMPONENT);
      return new NormalMixture(
          new ArrayKeys(mixture).probabilities("weights", means.length), means, variance.get());
    }
    if (prior.isSection("mean")) {
      return new Normal(Grids.priorMean(around.root(), dimension, around.file()), variance.get());
    }
    return new Normal(
        own.isPresent() && !prior.has("mean")
            ? own.get().mean()
            : arrays.vector("mean", dimension, ModelKeys.PER_COMPONENT),
        variance.get());
  }
}
