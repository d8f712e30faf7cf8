package org.spindrift.method.ensemble.local;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.spindrift.geometry.GaspariCohn;
import org.spindrift.math.kernel.Vectors;

/** The textbook analysis of one component, from the eigenvectors of A = (N - 1)I + S'S. */
enum PlainAnalysis {
  /** Forms A and hands it to EJML, which loses digits as the square of spread over error. */
  EIGEN,

  /** Rotates the columns of S until they are orthogonal (Hestenes), and never forms A. */
  JACOBI;

  /** The error of an update at a component, over the size of the exact shift and anomalies. */
  double error(
      SampleProblem problem, boolean perturbed, int component, LocalUpdate update, int from) {
    int members = problem.anomalies().length;
    double[] expected = analyse(problem, perturbed, component);
    double error = Math.abs(update.shift()[component - from] - expected[members]);
    double spread = Math.sqrt(dot(expected, expected, members) / members);
    error /= Math.max(spread, Math.abs(expected[members]));
    for (int j = 0; j < members; j++) {
      error =
          Math.max(error, Math.abs(update.anomalies()[j][component - from] - expected[j]) / spread);
    }
    return error;
  }

  /** The new anomalies, and after them the shift. */
  private double[] analyse(SampleProblem problem, boolean perturbed, int component) {
    LocalObservations seen = problem.observations();
    int members = problem.anomalies().length;
    double[] weights =
        IntStream.range(0, seen.places().size())
            .mapToDouble(
                k -> problem.geometry().distance(component, seen.places().nearestComponent(k)))
            .map(distance -> GaspariCohn.weight(distance, problem.halfWidth()))
            .toArray();
    int[] near = IntStream.range(0, weights.length).filter(i -> weights[i] > 0).toArray();
    double[][] columns = new double[members][near.length];
    double[] x = new double[members];
    for (int j = 0; j < members; j++) {
      x[j] = problem.anomalies()[j][component];
      for (int i = 0; i < near.length; i++) {
        columns[j][i] = Math.sqrt(weights[near[i]]) * seen.predicted()[j][near[i]];
      }
    }

    double[] result = new double[members + 1];
    for (double[] image : this == EIGEN ? eigenvectors(columns) : rotations(columns)) {
      double[] vector = Arrays.copyOfRange(image, near.length, near.length + members);
      double eigenvalue = members - 1 + dot(image, image, near.length);
      double along = dot(vector, x, members);
      for (int i = 0; i < near.length; i++) {
        double gain = along / eigenvalue * image[i] * Math.sqrt(weights[near[i]]);
        result[members] += gain * seen.innovations()[near[i]];
        for (int j = 0; perturbed && j < members; j++) {
          result[j] += gain * problem.perturbations()[j][near[i]];
        }
      }
      // x - KY is (N - 1) A^-1 x, which does not cancel.
      for (int j = 0; j < members; j++) {
        result[j] += Math.pow((members - 1) / eigenvalue, perturbed ? 1 : 0.5) * along * vector[j];
      }
    }
    return result;
  }

  /** Each eigenvector v, after its image Sv. */
  private static double[][] eigenvectors(double[][] columns) {
    int members = columns.length;
    DMatrixRMaj matrix = new DMatrixRMaj(members, members);
    for (int a = 0; a < members; a++) {
      for (int b = 0; b < members; b++) {
        matrix.set(
            a, b, dot(columns[a], columns[b], columns[a].length) + (a == b ? members - 1 : 0));
      }
    }
    EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(members, true, true);
    if (!eigen.decompose(matrix)) {
      throw new AssertionError("The reference did not converge");
    }
    double[][] stacked = new double[members][];
    for (int k = 0; k < members; k++) {
      double[] vector = eigen.getEigenVector(k).data;
      double[] image = new double[columns[0].length];
      for (int j = 0; j < members; j++) {
        Vectors.addScaled(image, vector[j], columns[j]);
      }
      stacked[k] = Vectors.concat(image, vector);
    }
    return stacked;
  }

  /**
   * Under S stands the identity, which collects the rotations. The rotated columns serve as images:
   * a product Sv would leave rounding where S has no rank, which a large innovation magnifies.
   */
  private static double[][] rotations(double[][] columns) {
    int members = columns.length;
    int count = columns[0].length;
    double[][] stacked = new double[members][];
    for (int j = 0; j < members; j++) {
      stacked[j] = Arrays.copyOf(columns[j], count + members);
      stacked[j][count + j] = 1;
    }
    boolean moved = true;
    for (int sweep = 0; moved && sweep < 60; sweep++) {
      moved = false;
      for (int a = 0; a < members; a++) {
        for (int b = 0; b < a; b++) {
          moved |= rotate(stacked[a], stacked[b]);
        }
      }
    }
    return stacked;
  }

  private static boolean rotate(double[] a, double[] b) {
    double first = dot(a, a, a.length);
    double second = dot(b, b, a.length);
    double cross = dot(a, b, a.length);
    if (Math.abs(cross) <= 1e-15 * Math.sqrt(first * second)) {
      return false;
    }
    double angle = Math.atan(2 * cross / (first - second)) / 2;
    double cosine = Math.cos(angle);
    double sine = Math.sin(angle);
    for (int i = 0; i < a.length; i++) {
      double rotated = cosine * a[i] + sine * b[i];
      b[i] = cosine * b[i] - sine * a[i];
      a[i] = rotated;
    }
    return true;
  }

  private static double dot(double[] a, double[] b, int length) {
    double sum = 0;
    for (int i = 0; i < length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }
}
