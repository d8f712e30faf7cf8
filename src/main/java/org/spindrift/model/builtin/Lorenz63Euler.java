package org.spindrift.model.builtin;

import org.spindrift.math.kernel.Fma;

/**
 * Euler steps of Lorenz-63, with the constants multiplied out. Every layout does the very same
 * arithmetic on a state, so a member that starts on the truth stays on it.
 *
 * <p>A step takes eight operations. Over many steps, the variables u = x dt, v = y σ dt² and w = (ρ
 * − z) σ dt² bring that down to six, and one pass over the members takes four steps.
 */
record Lorenz63Euler(
    double dt,
    double rho,
    double sigmaDt,
    double decayX,
    double decayY,
    double decayZ,
    double sourceW) {
  static final boolean IS_SUPPORTED = Fma.IS_NATIVE;

  private static final int UNROLLED = 4;

  static Lorenz63Euler of(double dt, double sigma, double rho, double beta) {
    double sourceW = dt * dt * sigma * dt * beta * rho;
    return new Lorenz63Euler(dt, rho, dt * sigma, 1 - dt * sigma, 1 - dt, 1 - dt * beta, sourceW);
  }

  /** How many of these steps are taken in the scaled variables. */
  private int scaledSteps(int steps) {
    return steps < 4 * UNROLLED || Math.abs(sigmaDt * dt) < 1e-30 ? 0 : steps - steps % UNROLLED;
  }

  void advanceMembers(double[][] members, double time, int steps) {
    int scaled = scaledSteps(steps);
    if (scaled > 0) {
      scale(members[0], members[1], members[2]);
      for (int step = 0; step < scaled; step += UNROLLED) {
        fourSteps(members[0], members[1], members[2]);
      }
      unscale(members[0], members[1], members[2]);
    }
    for (int step = scaled; step < steps; step++) {
      step(members[0], members[1], members[2]);
    }
  }

  private void scale(double[] xs, double[] ys, double[] zs) {
    for (int j = 0; j < xs.length; j++) {
      xs[j] *= dt;
      ys[j] *= sigmaDt * dt;
      zs[j] = (rho - zs[j]) * (sigmaDt * dt);
    }
  }

  private void unscale(double[] us, double[] vs, double[] ws) {
    double perDt = 1 / dt;
    double perUnit = 1 / (sigmaDt * dt);
    for (int j = 0; j < us.length; j++) {
      us[j] *= perDt;
      vs[j] *= perUnit;
      ws[j] = rho - ws[j] * perUnit;
    }
  }

  /** Unrolled by hand, since the JIT vectorises only an innermost loop. */
  private void fourSteps(double[] us, double[] vs, double[] ws) {
    for (int j = 0; j < us.length; j++) {
      double u = us[j];
      double v = vs[j];
      double w = ws[j];
      double u1 = Math.fma(u, decayX, v);
      double v1 = Math.fma(u, w, decayY * v);
      double w1 = Math.fma(w, decayZ, sourceW) - u * v;
      double u2 = Math.fma(u1, decayX, v1);
      double v2 = Math.fma(u1, w1, decayY * v1);
      double w2 = Math.fma(w1, decayZ, sourceW) - u1 * v1;
      double u3 = Math.fma(u2, decayX, v2);
      double v3 = Math.fma(u2, w2, decayY * v2);
      double w3 = Math.fma(w2, decayZ, sourceW) - u2 * v2;
      us[j] = Math.fma(u3, decayX, v3);
      vs[j] = Math.fma(u3, w3, decayY * v3);
      ws[j] = Math.fma(w3, decayZ, sourceW) - u3 * v3;
    }
  }

  /** JDK 17 vectorises these two products for x, and not x + a(y − x). */
  private void step(double[] xs, double[] ys, double[] zs) {
    for (int j = 0; j < xs.length; j++) {
      double x = xs[j];
      double y = ys[j];
      double z = zs[j];
      xs[j] = Math.fma(y, sigmaDt, decayX * x);
      ys[j] = Math.fma(dt * x, rho - z, decayY * y);
      zs[j] = Math.fma(dt * x, y, decayZ * z);
    }
  }

  /** The last row is a state. Rows before it, if any, are perturbations for the tangent model. */
  void advanceState(double[][] rows, double time, int steps) {
    double[] state = rows[rows.length - 1];
    double x = state[0];
    double y = state[1];
    double z = state[2];
    int scaled = scaledSteps(steps);
    if (scaled > 0) {
      double perUnit = 1 / (sigmaDt * dt);
      double u = x * dt;
      double v = y * (sigmaDt * dt);
      double w = (rho - z) * (sigmaDt * dt);
      for (int step = 0; step < scaled; step++) {
        if (rows.length > 1) {
          tangentStep(rows[0], rows[1], rows[2], u, v * perUnit * dt, w * perUnit * dt);
        }
        double product = u * v;
        double nextU = Math.fma(u, decayX, v);
        v = Math.fma(u, w, decayY * v);
        w = Math.fma(w, decayZ, sourceW) - product;
        u = nextU;
      }
      x = u * (1 / dt);
      y = v * perUnit;
      z = rho - w * perUnit;
    }
    for (int step = scaled; step < steps; step++) {
      double dtX = dt * x;
      if (rows.length > 1) {
        tangentStep(rows[0], rows[1], rows[2], dtX, dt * y, dt * (rho - z));
      }
      double nextY = Math.fma(dtX, rho - z, decayY * y);
      x = Math.fma(y, sigmaDt, decayX * x);
      z = Math.fma(dtX, y, decayZ * z);
      y = nextY;
    }
    state[0] = x;
    state[1] = y;
    state[2] = z;
  }

  private void tangentStep(
      double[] dxs, double[] dys, double[] dzs, double dtX, double dtY, double dtRhoMinusZ) {
    for (int j = 0; j < dxs.length; j++) {
      double dx = dxs[j];
      double dy = dys[j];
      double dz = dzs[j];
      dxs[j] = decayX * dx + sigmaDt * dy;
      dys[j] = dtRhoMinusZ * dx + decayY * dy - dtX * dz;
      dzs[j] = dtY * dx + dtX * dy + decayZ * dz;
    }
  }
}
