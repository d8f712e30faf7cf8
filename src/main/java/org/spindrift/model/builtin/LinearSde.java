package org.spindrift.model.builtin;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.model.Affine;
import org.spindrift.model.Model;
import org.spindrift.model.ModelContext;
import org.spindrift.model.ModelKeys;
import org.spindrift.model.ModelNoise;
import org.spindrift.model.ModelSetup;
import org.spindrift.model.Transition;
import org.spindrift.settings.Key;
import org.spindrift.settings.Kind;
import org.spindrift.settings.Section;

/** The equation dx = (Ax + b) dt + dw, solved exactly over any gap. */
public record LinearSde(Affine drift, ModelNoise noise) implements Model {
  public static final Kind<ModelContext, ModelSetup> KIND =
      new Kind<>(
          "linear-sde",
          "dx = (A x + b) dt + dw, solved exactly over any gap",
          List.of(
              Key.of("drift", "0", "A: a number, a diagonal or rows"),
              LinearModel.OFFSET,
              ModelKeys.DIMENSION,
              ModelKeys.NOISE,
              Key.of("noise-interval", "1", "the time over which noise accumulates"),
              ModelKeys.NOISE_AT,
              ModelKeys.GEOMETRY),
          LinearSde::read);

  private static ModelSetup read(Section model, ModelContext context) {
    Affine drift = LinearModel.of(model, "drift", context).affine();
    ModelNoise noise = ModelKeys.noise(model, drift.dimension(), model.positive("noise-interval"));
    return ModelSetup.of(new LinearSde(drift, noise));
  }

  /** With ‖A‖h ≤ ¼, the terms after these are below the last digit. */
  private static final int TERMS = 16;

  @Override
  public int dimension() {
    return drift.dimension();
  }

  @Override
  public boolean isLinear() {
    return true;
  }

  @Override
  public Transition transition(double start, double gap) {
    boolean isDiagonal = drift.matrix().isDiagonal() && noise.variance().isDiagonal();
    Solution solution = isDiagonal ? solveDiagonal(gap) : solveCoupled(gap);
    Covariance accumulated = noise.at() == ModelNoise.At.STEP ? solution.noise : noise.over(gap);
    return new Transition(solution.map, start, gap, 1, 1, accumulated);
  }

  private record Solution(Affine map, Covariance noise) {}

  private Solution solveDiagonal(double gap) {
    double[] factors = new double[dimension()];
    double[] offset = new double[dimension()];
    double[] variances = noise.over(1).variances();
    for (int i = 0; i < factors.length; i++) {
      double rate = drift.matrix().pivot(i);
      factors[i] = Math.exp(rate * gap);
      offset[i] = drift.offset(i) * integralOfExp(rate, gap);
      variances[i] *= integralOfExp(2 * rate, gap);
    }
    return new Solution(
        new Affine(LinearMap.diagonal(factors), offset), Covariance.diagonal(variances));
  }

  private static double integralOfExp(double rate, double gap) {
    return rate == 0 ? gap : Math.expm1(rate * gap) / rate;
  }

  /**
   * Taylor series over a short time h, then doubling. Van Loan's block exponential is the usual
   * way, but it holds exp(−Ah), which overflows over a long gap of a stable model.
   */
  private Solution solveCoupled(double gap) {
    int n = dimension();
    DMatrixRMaj a = new DMatrixRMaj(drift.matrix().dense());
    int doublings = Math.max(0, Math.getExponent(NormOps_DDRM.normF(a) * gap) + 3);
    double h = Math.scalb(gap, -doublings);
    CommonOps_DDRM.scale(h, a);
    // exp(Ah) − I: added to 1 before the doublings, a slow rate would lose its digits.
    DMatrixRMaj expm1 = new DMatrixRMaj(n, n);
    DMatrixRMaj offset = new DMatrixRMaj(n, 1);
    Arrays.setAll(offset.data, i -> h * drift.offset(i));
    DMatrixRMaj variance = new DMatrixRMaj(noise.over(h).dense());
    DMatrixRMaj identity = CommonOps_DDRM.identity(n);
    DMatrixRMaj factorTerm = identity;
    DMatrixRMaj offsetTerm = offset.copy();
    DMatrixRMaj varianceTerm = variance.copy();
    for (int k = 1; k <= TERMS; k++) {
      factorTerm = CommonOps_DDRM.mult(1.0 / k, a, factorTerm, null);
      offsetTerm = CommonOps_DDRM.mult(1.0 / (k + 1), a, offsetTerm, null);
      varianceTerm = CommonOps_DDRM.mult(1.0 / (k + 1), a, varianceTerm, null);
      CommonOps_DDRM.addEquals(varianceTerm, CommonOps_DDRM.transpose(varianceTerm, null));
      CommonOps_DDRM.addEquals(expm1, factorTerm);
      CommonOps_DDRM.addEquals(offset, offsetTerm);
      CommonOps_DDRM.addEquals(variance, varianceTerm);
    }
    for (int k = 0; k < doublings; k++) {
      DMatrixRMaj factor = CommonOps_DDRM.add(expm1, identity, null);
      CommonOps_DDRM.multAddTransB(
          CommonOps_DDRM.mult(1, factor, variance, null), factor, variance);
      CommonOps_DDRM.addEquals(offset, CommonOps_DDRM.mult(1, factor, offset, null));
      CommonOps_DDRM.addEquals(expm1, CommonOps_DDRM.mult(1, factor, expm1, null));
    }
    LinearMap map = LinearMap.of(CommonOps_DDRM.add(expm1, identity, null).get2DData());
    return new Solution(new Affine(map, offset.data), Covariance.computed(variance.get2DData()));
  }
}
