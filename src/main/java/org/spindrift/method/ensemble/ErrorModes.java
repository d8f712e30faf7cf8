package org.spindrift.method.ensemble;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.spindrift.blocks.Blocks;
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
import org.spindrift.model.Transition;

/** SEEK's first error modes: the leading ones of a covariance, or the EOFs of a free run. */
public final class ErrorModes {
  private ErrorModes() {}

  /** Snapshots of the model, one after each of {@code samples} repeats of a transition. */
  public record Snapshots(int samples, Transition transition) implements Serializable {

    /** The prior's mean, and then that mean plus each leading EOF times its deviation. */
    Blocks<double[][]> tiles(int rank, Law prior, Split tiles, Workspace workspace, Draws draws) {
      Blocks<double[][]> snapshots =
          Transposition.toTiles(workspace.create(1, index -> run(prior, draws)), tiles).cache();
      // The EOFs are the snapshots' anomalies, combined by the eigenvectors of their Gram matrix.
      double[][] gram =
          snapshots.reduce((tile, rows) -> Gram.of(anomalies(rows), samples), Rows::plus);
      double[][] leading = Arrays.copyOf(SymmetricEigen.of(gram).vectors(), rank);
      double[][] weights =
          Rows.each(leading, v -> Vectors.affine(v, 1 / Math.sqrt(samples - 1.0), 0));
      return snapshots.map(
          (tile, rows) -> {
            Anomalies modes = new Anomalies(rows[0], Rows.product(weights, anomalies(rows)), 1);
            return Rows.stack(Arrays.copyOf(rows, 1), modes.members());
          });
    }

    /** The prior's mean, and then the snapshots of a run from a draw of the prior. */
    private double[][] run(Law prior, Draws draws) {
      RandomStream random = draws.stream(Draws.Purpose.PRIOR, 0);
      double[][] rows = new double[samples + 1][];
      rows[0] = prior.mean();
      double[] state = prior.draw(random);
      for (int k = 1; k < rows.length; k++) {
        transition.shifted(k - 1).advance(state, random);
        rows[k] = state.clone();
      }
      return rows;
    }

    private static double[][] anomalies(double[][] meanAndSnapshots) {
      return Anomalies.aboutMean(Arrays.copyOfRange(meanAndSnapshots, 1, meanAndSnapshots.length))
          .rows();
    }
  }

  /** The eigenvectors of a covariance by falling eigenvalue, each times its deviation. */
  static Workspace.Source<double[]> leading(Covariance variance) {
    int size = variance.size();
    if (!variance.isDiagonal()) {
      SymmetricEigen eigen = SymmetricEigen.of(variance.dense());
      double[][] vectors = eigen.vectors();
      double[] values = eigen.values();
      return k -> Vectors.affine(vectors[k], Math.sqrt(values[k]), 0);
    }
    LinearMap root = variance.root();
    if (IntStream.range(0, size).allMatch(i -> root.pivot(i) == root.pivot(0))) {
      // Any basis will do, and cosines, the smoothest first, reach every component.
      return k -> {
        double height = root.pivot(0) * Math.sqrt((k == 0 ? 1.0 : 2.0) / size);
        double[] column = new double[size];
        Arrays.setAll(column, i -> height * Math.cos(Math.PI * k * (i + 0.5) / size));
        return column;
      };
    }
    Integer[] order = IntStream.range(0, size).boxed().toArray(Integer[]::new);
    Arrays.sort(order, Comparator.comparingDouble(i -> -root.pivot(i)));
    return k -> {
      double[] column = new double[size];
      column[order[k]] = root.pivot(order[k]);
      return column;
    };
  }
}
