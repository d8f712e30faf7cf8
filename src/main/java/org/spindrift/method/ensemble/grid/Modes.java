package org.spindrift.method.ensemble.grid;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Scatter;
import org.spindrift.blocks.Split;
import org.spindrift.blocks.Workspace;
import org.spindrift.math.kernel.Gram;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.linalg.SymmetricEigen;
import org.spindrift.math.random.Draws;
import org.spindrift.math.random.RandomStream;
import org.spindrift.math.statistics.Law;
import org.spindrift.math.statistics.Moments;
import org.spindrift.method.Scores;
import org.spindrift.method.Verifier;
import org.spindrift.model.Transition;

/**
 * SEEK's state x, and after it x plus each column of S, where SSᵀ is its covariance. The model
 * moves each of these, so a column becomes M(x + s) − M(x). Model noise has no place among so few
 * directions; the forgetting factor stands in for it.
 *
 * @param forgetting the forecast covariance is divided by this
 * @param eofs the free run whose leading EOFs are the first columns; null for those of the prior
 */
public record Modes(int rank, double forgetting, @Nullable FreeRun eofs) implements Basis {
  /** Snapshots of the model, one after each of {@code samples} repeats of a transition. */
  public record FreeRun(int samples, Transition transition) implements Serializable {}

  @Override
  public int rows() {
    return rank + 1;
  }

  @Override
  public boolean hasMembers() {
    return false;
  }

  @Override
  public double divisor() {
    return 1;
  }

  @Override
  public Layer layer(double[][] rows, boolean meetsValues) {
    return Layer.aboutFirst(rows, meetsValues ? 1 / Math.sqrt(forgetting) : 1);
  }

  @Override
  public Scores judge(Verifier verifier, Moments analysis, double[][] rows) {
    return verifier.judge(analysis);
  }

  @Override
  public int snapshots() {
    return eofs == null ? 0 : eofs.samples;
  }

  @Override
  public Transition movement(Transition transition) {
    return transition.withoutNoise();
  }

  @Override
  public Blocks<double[][]> start(Law prior, Split tiles, Workspace workspace, Draws draws) {
    if (eofs == null) {
      Workspace.Source<double[]> column = leading(prior.variance());
      return Propagation.draw(
          rows(),
          tiles,
          workspace,
          row -> row == 0 ? prior.mean() : Vectors.plus(prior.mean(), 1, column.make(row - 1)));
    }
    FreeRun run = eofs;
    Blocks<double[][]> snapshots =
        workspace
            .create(1, index -> wander(run, prior, draws))
            .exchange(
                new Scatter<>(
                    tiles.count(),
                    (tile, all) ->
                        Rows.each(
                            all,
                            row ->
                                Arrays.copyOfRange(row, tiles.start(tile), tiles.start(tile + 1)))))
            .keep();
    // The EOFs are the snapshots' anomalies, combined by the eigenvectors of their small Gram
    // matrix.
    double[][] gram =
        snapshots.reduce((tile, rows) -> Gram.of(anomalies(rows), run.samples), Rows::plus);
    double[][] weights =
        Rows.each(
            Arrays.copyOf(SymmetricEigen.of(gram).vectors(), rank),
            row -> Vectors.affine(row, 1 / Math.sqrt(run.samples - 1.0), 0));
    return snapshots.map(
        (tile, rows) ->
            Rows.stack(
                new double[][] {rows[0]},
                new Layer(rows[0], Rows.product(weights, anomalies(rows)), 1).members()));
  }

  /** The prior's mean, and then the snapshots of a run from a draw of the prior. */
  private static double[][] wander(FreeRun run, Law prior, Draws draws) {
    RandomStream random = draws.stream(Draws.Purpose.PRIOR, 0);
    double[][] rows = new double[run.samples + 1][];
    rows[0] = prior.mean();
    double[] state = prior.draw(random);
    for (int k = 1; k < rows.length; k++) {
      run.transition.repeated(k - 1).advance(state, random);
      rows[k] = state.clone();
    }
    return rows;
  }

  private static double[][] anomalies(double[][] meanAndSnapshots) {
    return Layer.aboutMean(Arrays.copyOfRange(meanAndSnapshots, 1, meanAndSnapshots.length))
        .anomalies();
  }

  /** The eigenvectors of a covariance by falling eigenvalue, each times its deviation. */
  private static Workspace.Source<double[]> leading(Covariance variance) {
    int size = variance.size();
    if (!variance.isDiagonal()) {
      SymmetricEigen spectrum = SymmetricEigen.of(variance.dense());
      double[][] vectors = spectrum.vectors();
      double[] values = spectrum.values();
      return k -> Vectors.affine(vectors[k], Math.sqrt(values[k]), 0);
    }
    LinearMap root = variance.root();
    if (IntStream.range(0, size).allMatch(i -> root.pivot(i) == root.pivot(0))) {
      // Any basis will do, and cosines, the smoothest first, reach every component.
      return k -> {
        double height = root.pivot(0) * Math.sqrt((k == 0 ? 1.0 : 2.0) / size);
        return IntStream.range(0, size)
            .mapToDouble(i -> height * Math.cos(Math.PI * k * (i + 0.5) / size))
            .toArray();
      };
    }
    int[] order =
        IntStream.range(0, size)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -root.pivot(i)))
            .mapToInt(i -> i)
            .toArray();
    return k -> {
      double[] column = new double[size];
      column[order[k]] = root.pivot(order[k]);
      return column;
    };
  }
}
