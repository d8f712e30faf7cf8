package org.spindrift.experiment;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.spindrift.experiment.grid.Grids;
import org.spindrift.experiment.grid.MemberFileReader;
import org.spindrift.experiment.grid.PriorMeanField;
import org.spindrift.io.grid.MemberFiles;
import org.spindrift.math.linalg.ArrayKeys;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.random.Draws;
import org.spindrift.math.random.RandomStream;
import org.spindrift.math.statistics.EmpiricalLaw;
import org.spindrift.math.statistics.Law;
import org.spindrift.math.statistics.Normal;
import org.spindrift.math.statistics.NormalMixture;
import org.spindrift.math.statistics.SmoothNoiseLaw;
import org.spindrift.model.Model;
import org.spindrift.model.ModelSetup;
import org.spindrift.model.SmoothNoiseModel;
import org.spindrift.model.TimeSteps;
import org.spindrift.model.Transition;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;
import org.spindrift.settings.TextValues;

/** The law of the first state. Its spin-up is run once in a JVM, and only when a run needs it. */
public final class Prior implements Serializable {
  static final List<Key> KEYS =
      List.of(
          Key.required(
              "mean",
              "mean of the initial state: a number, a list, a NetCDF file, or a field as { variable"
                  + " }"),
          Key.required("variance", "variance of the initial state"),
          Key.optional("ensemble", "members in NetCDF files, in place of mean and variance"),
          Key.optional("smooth-noise", "smooth noise that is added to each draw of a grid"),
          Key.optional(
              "mixture", "a Gaussian mixture: several means with weights, in place of mean"),
          Key.optional(
              "time", "0, or the first time in the files", "the time of the initial state"),
          Key.of("spin-up", "0", "integrate a draw this long without noise, and make it the mean"));

  static final List<Key> MIXTURE_KEYS =
      List.of(
          Key.required(
              "means", "the mean of each part: a row, or a number if the state has one component"),
          Key.optional("weights", "equal", "each part's probability"));

  private final Law beforeSpinUp;
  private final @Nullable Transition spinUp;
  private final long seed;
  private transient @Nullable Law law;

  public Prior(Law beforeSpinUp, @Nullable Transition spinUp, long seed) {
    this.beforeSpinUp = beforeSpinUp;
    this.spinUp = spinUp;
    this.seed = seed;
  }

  /**
   * This prior for a step of a parameter search. A spin-up of its own would end somewhere else on
   * the attractor for every value of a parameter, so it takes the original's mean.
   */
  Prior withSpinUpOf(Prior original) {
    return spinUp == null
        ? this
        : new Prior(new Normal(original.law().mean(), beforeSpinUp.variance()), null, seed);
  }

  public Law beforeSpinUp() {
    return beforeSpinUp;
  }

  /** The files that hold it, if it is an ensemble or one state in files. */
  public Optional<MemberFiles> files() {
    return beforeSpinUp instanceof EmpiricalLaw stored
            && stored.source() instanceof MemberFiles files
        ? Optional.of(files)
        : Optional.empty();
  }

  public synchronized Law law() {
    if (spinUp == null) {
      return beforeSpinUp;
    }
    if (law == null) {
      RandomStream random = Draws.of(seed, 0, 0).stream(Draws.Purpose.SPIN_UP, 0);
      double[] mean = beforeSpinUp.draw(random);
      spinUp.advance(mean, random);
      law = new Normal(mean, beforeSpinUp.variance());
    }
    return law;
  }

  /** Adds to a law the spin-up that the section asks for, which ends at the time {@code start}. */
  static Prior read(Section prior, Law law, Model model, double start, long seed) {
    if (prior.atLeast("spin-up", 0) == 0) {
      return new Prior(law, null, seed);
    }
    prior.require(
        law instanceof Normal,
        "spin-up",
        "needs a normal prior, whose mean it replaces; remove it");
    double time = TimeSteps.read(prior, "spin-up", model);
    return new Prior(law, model.transition(start - time, time).withoutNoise(), seed);
  }

  /** The law before any spin-up. */
  static Law readLaw(Section prior, ModelSetup setup, ExperimentReader context) {
    Law law = readUnsmoothed(prior, setup, context);
    return prior.has("smooth-noise")
        ? new SmoothNoiseLaw(
            law, SmoothNoiseModel.readNoise(prior, setup.model().dimension(), context))
        : law;
  }

  private static Law readUnsmoothed(Section prior, ModelSetup setup, ExperimentReader context) {
    Law modelDefault = setup.prior().orElse(null);
    if (modelDefault instanceof NormalMixture) {
      // A hidden Markov chain has already read prior.mean, as its regimes' probabilities.
      return modelDefault;
    }
    MemberFileReader files = new MemberFileReader(context.root().child("model"), context.file());
    if (prior.has("ensemble")) {
      prior.forbid(
          List.of("mean", "variance", "mixture", "smooth-noise"),
          "cannot stand beside prior.ensemble, whose members are the prior; remove it");
      prior.require(
          prior.isSection("ensemble"),
          "ensemble",
          "must be a section; write prior.ensemble.file = \"...\"");
      return new EmpiricalLaw(
          files.readOfOneTime(prior.child("ensemble").allow(MemberFileReader.KEYS)));
    }
    boolean isPoint = hasOnlyEnoi(context.root());
    ArrayKeys arrays = new ArrayKeys(prior);
    int dimension = setup.model().dimension();
    prior.atMostOne("mean", "mixture");
    Supplier<Covariance> variance =
        () ->
            isPoint && !prior.has("variance")
                ? Covariance.isotropic(dimension, 0)
                : modelDefault != null && !prior.has("variance")
                    ? modelDefault.variance()
                    : arrays.variance("variance", dimension, ArrayKeys.PER_COMPONENT);
    if (prior.has("mixture")) {
      ArrayKeys mixture = new ArrayKeys(prior.child("mixture").allow(MIXTURE_KEYS));
      double[][] means = mixture.table("means", dimension, ArrayKeys.PER_COMPONENT);
      return new NormalMixture(
          mixture.probabilities("weights", means.length), means, variance.get());
    }
    MemberFiles background =
        background(
            prior, files, isPoint, isPoint && OutputSettings.read(context.root()).ensemble());
    if (background != null) {
      prior.require(
          background.members() == 1,
          "mean",
          "has %d members; name one state, or set prior.ensemble.file",
          background.members());
      return isPoint
          ? new EmpiricalLaw(background)
          : new Normal(background.files().get(0).read(0), variance.get());
    }
    if (prior.isSection("mean")) {
      double[] mean = Grids.priorMean(context.root(), dimension, context.file());
      return new Normal(
          new StateUnits(setup.model(), context).convertedPrior(mean), variance.get());
    }
    return new Normal(
        modelDefault != null && !prior.has("mean")
            ? modelDefault.mean()
            : arrays.vector("mean", dimension, ArrayKeys.PER_COMPONENT),
        variance.get());
  }

  private static boolean hasOnlyEnoi(Section root) {
    Section methods = root.child("methods");
    return !methods.names().isEmpty()
        && methods.names().stream()
            .map(methods::child)
            .allMatch(method -> method.has("type") && method.text("type").equals("enoi"));
  }

  /**
   * The file that prior.mean names, if it is to be read as a member's file is.
   *
   * @param isPoint whether every method starts from one state
   * @param isCopied whether the analysis is written into a copy of it, so that it must have the
   *     state's own grid
   */
  private static @Nullable MemberFiles background(
      Section prior, MemberFileReader files, boolean isPoint, boolean isCopied) {
    if (!prior.has("mean") || !Grids.isGridded(files.model())) {
      return null;
    }
    if (!prior.isSection("mean")) {
      boolean isName =
          prior.value("mean").unwrapped() instanceof String text
              && Double.isNaN(TextValues.number(text));
      return isName ? files.read(prior, "mean") : null;
    }
    Section mean = prior.child("mean").allow(PriorMeanField.KEYS);
    boolean isPlain =
        List.of("file", "variable", "frame").containsAll(mean.names())
            && !mean.text("frame").equals("mean");
    Section geometry = files.model().child("geometry");
    // Otherwise it is a field, which may have another grid.
    boolean isState =
        isCopied
            || (mean.has("file")
                && !mean.has("variable")
                && (isPoint || !geometry.has("variables")));
    return isPlain && isState
        ? files.read(mean.has("file") ? mean : mean.withFallback(geometry))
        : null;
  }
}
