package org.spindrift.method.ensemble;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.geometry.Geometry;
import org.spindrift.geometry.SampleGeometry;
import org.spindrift.math.Dense;
import org.spindrift.math.Sampling;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.statistics.Moments;
import org.spindrift.method.ComponentEstimate;
import org.spindrift.method.Filters;
import org.spindrift.method.Lag;
import org.spindrift.method.LinearSystem;
import org.spindrift.method.Outcome;
import org.spindrift.method.Setting;
import org.spindrift.method.ensemble.local.LetkfWeights;
import org.spindrift.method.ensemble.local.LocalObservations;
import org.spindrift.method.ensemble.local.LocalUpdate;
import org.spindrift.method.ensemble.local.Localization;
import org.spindrift.model.Affine;
import org.spindrift.model.FieldDynamics;
import org.spindrift.model.Integrator;
import org.spindrift.model.ModelNoise;
import org.spindrift.model.builtin.Lorenz96;
import org.spindrift.observation.GaussianObservationModel;
import org.spindrift.observation.ObservationOperator;
import org.spindrift.run.score.Scorer;
import org.spindrift.run.score.Scores;
import org.spindrift.run.score.Truth;

class EnsembleKalmanFilterTest {
  private static final Inflation PLAIN = Inflation.fixed(1);

  private static EnsembleKalmanFilter etkf(int members, Inflation inflation) {
    return Filters.tiled(members, false, null, inflation, Lag.NONE);
  }

  private static EnsembleKalmanFilter local(
      int members, Geometry geometry, double halfWidth, Inflation inflation) {
    return Filters.tiled(
        members, false, new Localization(geometry, halfWidth), inflation, Lag.NONE);
  }

  /** Members that are constant along the state. */
  private static EnsembleKalmanFilter.Belief belief(
      EnsembleKalmanFilter filter, int dimension, double... members) {
    double[][] rows =
        Arrays.stream(members)
            .mapToObj(value -> Vectors.filled(dimension, value))
            .toArray(double[][]::new);
    return filter.restore(
        MemoryWorkspace.SERIAL.single(
            Rows.stack(rows, new double[] {filter.options.inflation().factor()})),
        dimension);
  }

  private static Setting still(int dimension) {
    return Setting.walk(
        Covariance.isotropic(dimension, 1),
        Covariance.isotropic(dimension, 0),
        Covariance.isotropic(dimension, 1));
  }

  private static Moments analyse(
      Setting setting, EnsembleKalmanFilter filter, double value, double... members) {
    return setting
        .step(filter, belief(filter, setting.model().dimension(), members), value)
        .analysis();
  }

  @Test
  void theSquareRootAnalysisHasTheKalmanMeanAndVariance() {
    Moments analysis = analyse(still(1), etkf(3, PLAIN), 12, 9, 10, 11);
    assertThat(analysis.mean()[0]).isCloseTo(11, within(1e-13));
    assertThat(analysis.variance()[0]).isCloseTo(0.5, within(1e-13));
  }

  @Test
  void theInnovationIsAgainstTheMeanOfTheSquaresAndNotTheSquareOfTheMean() {
    Setting squared =
        still(1)
            .with(
                new GaussianObservationModel(
                    LinearMap.identity(1),
                    new ObservationOperator.Square(1),
                    Covariance.diagonal(1)));
    assertThat(analyse(squared, etkf(3, PLAIN), 2, 0, 1, 2).mean()[0])
        .isCloseTo(1.125, within(1e-13));
  }

  @Test
  void aVarianceFarFromZeroKeepsItsDigits() {
    assertThat(
            analyse(still(1), etkf(3, PLAIN), Setting.MISSING, 1e9, 1e9 + 1, 1e9 + 2).variance()[0])
        .isCloseTo(1, within(1e-12));
  }

  @Test
  void localisationWrapsRoundTheRing() {
    Setting ring =
        still(40)
            .with(
                GaussianObservationModel.linear(
                    LinearMap.picking(new int[] {0}, 40), Covariance.diagonal(1)));
    double[] mean = analyse(ring, local(3, Geometry.ring(40), 2, PLAIN), 2, -1, 0, 1).mean();
    assertThat(IntStream.of(0, 1, 39, 2, 38, 3, 37, 4, 36).mapToDouble(i -> mean[i]).toArray())
        .containsExactly(
            new double[] {1, 0.812983, 0.812983, 0.344828, 0.344828, 0.032451, 0.032451, 0, 0},
            within(1e-6));
  }

  @Test
  void nothingIsInflatedWhereNothingIsSeen() {
    Setting ring =
        still(40)
            .with(
                GaussianObservationModel.linear(
                    LinearMap.picking(new int[] {0}, 40), Covariance.diagonal(1)));
    EnsembleKalmanFilter filter = local(3, Geometry.ring(40), 2, Inflation.fixed(1.1));
    EnsembleKalmanFilter.Belief belief = belief(filter, 40, 0.1, 1, 2);
    for (int cycle = 0; cycle < 30; cycle++) {
      belief = ring.step(filter, belief, cycle % 2 == 0 ? 1 : Setting.MISSING).belief();
    }
    assertThat(Rows.column(Arrays.copyOf(filter.save(belief).only(), 3), 20))
        .containsExactly(0.1, 1, 2);
  }

  @Test
  void inflationAndRelaxationScaleTheAnalysisDeviation() {
    assertThat(analyse(still(1), etkf(3, Inflation.fixed(1.1)), 12, 9, 10, 11).variance()[0])
        .isCloseTo(0.605, within(1e-13));
    assertThat(
            Math.sqrt(
                analyse(still(1), etkf(3, new Inflation(1, false, 0.25, false)), 12, 9, 10, 11)
                    .variance()[0]))
        .isCloseTo(0.25 + 0.75 * Math.sqrt(0.5), within(1e-13));
  }

  @Test
  void forgettingDividesSeeksForecastVariance() {
    Moments analysis = analyse(still(1), new Seek(1, 0.5, 1, null), 3, 0, 1);
    assertThat(new double[] {analysis.mean()[0], analysis.variance()[0]})
        .containsExactly(new double[] {2, 2.0 / 3}, within(1e-13));
  }

  @Property(seed = "1", tries = 200)
  void withoutModelNoiseTheEtkfAndFullRankSeekAreTheKalmanFilter(
      @ForAll long seed,
      @ForAll Dense.Shape prior,
      @ForAll boolean rotates,
      @ForAll boolean isCorrelated) {
    Random random = new Random(seed);
    LinearSystem noisy =
        LinearSystem.random(
            random,
            prior,
            prior,
            isCorrelated ? Dense.Shape.FULL : Dense.Shape.DIAGONAL,
            ModelNoise.At.STEP);
    LinearSystem system =
        new LinearSystem(
            noisy.mean(),
            noisy.p(),
            noisy.f(),
            noisy.b(),
            noisy.q().scale(0),
            noisy.at(),
            noisy.h(),
            noisy.r());
    double[][] values = LinearSystem.patchyValues(random);
    for (EnsembleKalmanFilter filter :
        List.of(
            etkf(5 + random.nextInt(9), new Inflation(1, false, 0, rotates)),
            new Seek(4, 1, 1, null))) {
      double[] expected = system.solve(values).figures();
      double size = Math.sqrt(Vectors.dot(expected, expected));
      assertThat(system.setting().run(filter, values).figures())
          .containsExactly(expected, within(1e-9 * size));
    }
  }

  @Test
  void aVaguePriorDoesNotCancel() {
    Setting vague =
        Setting.walk(Covariance.diagonal(1e16), Covariance.diagonal(0), Covariance.diagonal(1));
    Outcome<EnsembleKalmanFilter.Belief> outcome = vague.run(etkf(6, PLAIN), Setting.series(1));
    assertThat(outcome.analysis(1).variance()[0]).isCloseTo(1, within(1e-6));
    assertThat(outcome.analysis(1).mean()[0]).isCloseTo(1, within(1e-6));
    assertThat(outcome.logLikelihood())
        .isCloseTo(-0.5 * Math.log(2 * Math.PI * 1e16), within(1e-9));
  }

  @ParameterizedTest
  @EnumSource(ModelNoise.At.class)
  void theWoodburyEnkfCentresOnTheKalmanFilter(ModelNoise.At at) {
    LinearSystem system = LinearSystem.mild(at);
    double[][] values = Arrays.copyOf(LinearSystem.mildValues(), 2);
    Setting setting = system.setting();
    // The bias of 150 members is of order 1/150, and the standard error of 30 runs is 1/67.
    Sampling.assertMeans(
        30,
        seed ->
            setting
                .run(
                    Filters.tiled(150, true, null, PLAIN, Lag.NONE),
                    seed,
                    MemoryWorkspace.SERIAL,
                    values)
                .figures(),
        system.solve(values).figures(),
        0.1);
  }

  private static double[] members(
      EnsembleKalmanFilter filter, Setting setting, double[]... values) {
    List<double[][]> tiles = filter.save(setting.run(filter, values).belief()).collect();
    return IntStream.range(0, filter.options.members())
        .boxed()
        .flatMapToDouble(
            member -> tiles.stream().flatMapToDouble(tile -> Arrays.stream(tile[member])))
        .toArray();
  }

  private static Setting lorenz(int dimension, double variance) {
    return still(dimension)
        .with(
            Setting.discrete(
                new FieldDynamics(new Lorenz96(dimension, 8), Integrator.RK4, 0.05),
                Covariance.isotropic(dimension, 0.01)))
        .with(
            GaussianObservationModel.linear(
                LinearMap.every(3, dimension),
                Covariance.isotropic((dimension + 2) / 3, variance)));
  }

  @ParameterizedTest
  @CsvSource({"false, 1", "true, 1", "false, 1e-6", "true, 1e-6"})
  void aVeryWideRadiusGivesTheGlobalAnalysisAcrossTiles(boolean perturbs, double variance) {
    Setting setting = lorenz(1100, variance);
    double[][] values =
        Dense.matrix(2, setting.observationModel().size(), new Random(1))
            .scale(Math.sqrt(variance))
            .toArray2();
    assertThat(
            members(
                Filters.tiled(
                    8, perturbs, new Localization(Geometry.ring(1100), 1e9), PLAIN, Lag.NONE),
                setting,
                values))
        .containsExactly(
            members(Filters.tiled(8, perturbs, null, PLAIN, Lag.NONE), setting, values),
            within(1e-8));
  }

  @ParameterizedTest
  @EnumSource(SampleGeometry.class)
  void tilesSeeEveryObservationThatReachesThemFromOutside(SampleGeometry layout) {
    Random random = new Random(2);
    Geometry geometry = layout.draw(1700, random);
    int size = geometry.size();
    double halfWidth = geometry.distance(0, size / 2) / 20;
    Setting setting = lorenz(size, 1);
    EnsembleKalmanFilter filter = local(6, geometry, halfWidth, PLAIN);
    double[] values = Dense.matrix(1, setting.observationModel().size(), random).toArray2()[0];
    double[] before = members(filter, setting, Vectors.filled(values.length, Setting.MISSING));
    Anomalies forecast = Anomalies.aboutMean(new SimpleMatrix(6, size, true, before).toArray2());
    LinearMap view = setting.observationModel().matrix();
    LocalObservations all =
        new LocalObservations(
            geometry.places(IntStream.range(0, values.length).map(i -> 3 * i).toArray()),
            Rows.each(forecast.rows(), view::apply),
            Vectors.plus(values, -1, view.apply(forecast.centre())));
    LocalUpdate whole = new LetkfWeights(geometry, halfWidth, 0, forecast.rows(), all).squareRoot();
    double[][] expected =
        new Anomalies(Vectors.plus(forecast.centre(), 1, whole.shift()), whole.anomalies(), 5)
            .members();
    assertThat(members(filter, setting, values))
        .containsExactly(new SimpleMatrix(expected).getDDRM().data, within(1e-8));
  }

  @Test
  void theEofsOfAFreeRunAreItsLeadingDirectionsAndVariances() {
    Covariance climate = Covariance.diagonal(1, 100, 0.01);
    Setting forgetful =
        still(3)
            .with(
                Setting.discrete(
                    new Affine(LinearMap.identity(3).scaled(0), new double[0]), climate));
    EnsembleKalmanFilter seek =
        new Seek(1, 1, 1, new ErrorModes.Snapshots(400, forgetful.model().transition(0, 1)));
    double[] variance =
        forgetful.run(seek, Vectors.filled(3, Setting.MISSING)).analysis(1).variance();
    assertThat(variance[1]).isCloseTo(100, within(4 * 100 * Math.sqrt(2.0 / 400)));
    assertThat(variance[0] + variance[2]).isLessThan(0.05);
  }

  @Property(seed = "2", tries = 100)
  void aTilesCrpsAndRanksAreThoseOfThePlainSums(
      @ForAll @IntRange(min = 2, max = 70) int count, @ForAll long seed) {
    double[][] members = Dense.matrix(count, 1, new Random(seed)).toArray2();
    double crps = 0;
    int[] ranks = new int[count + 1];
    for (double[] a : members) {
      crps +=
          Math.abs(a[0] - 0.3) / count
              - Arrays.stream(members).mapToDouble(b -> Math.abs(a[0] - b[0])).sum()
                  / (2.0 * count * count);
    }
    ranks[(int) Arrays.stream(members).filter(member -> member[0] < 0.3).count()] = 1;
    Scores scores =
        Scorer.score(
            ComponentEstimate.Form.ENSEMBLE,
            List.of(new ComponentEstimate.Part(0, Anomalies.aboutMean(members).moments(), members)),
            new Truth(0, new double[] {0.3}),
            1);
    assertThat(scores.crps()).isCloseTo(crps, within(1e-12));
    assertThat(scores.ranks()).isEqualTo(ranks);
  }
}
