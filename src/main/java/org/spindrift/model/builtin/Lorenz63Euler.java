package org.spindrift.model.builtin;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/**
 * Euler steps of Lorenz-63, with the constants multiplied out. Every layout does the very same
 * arithmetic on a state, so a member that starts on the truth stays on it.
 *
 * <p>A step takes eight operations. Over a longer walk, the variables u = x dt, v = y σ dt² and w =
 * (ρ − z) σ dt² bring that down to six, and one pass over the members takes four steps.
 */
record Lorenz63Euler(
    double dt, double rho, double pull, double keepX, double keepY, double keepZ, double feed) {
  /** Without the instruction, Math.fma falls back on BigDecimal. */
  static final boolean IS_SUPPORTED = hasFma();

  private static final int PASS = 4;

  Lorenz63Euler(Lorenz63 field, double dt) {
    this(
        dt,
        field.rho(),
        dt * field.sigma(),
        1 - dt * field.sigma(),
        1 - dt,
        1 - dt * field.beta(),
        dt * dt * field.sigma() * dt * field.beta() * field.rho());
  }

  private static boolean hasFma() {
    try {
      return Boolean.parseBoolean(
          ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
              .getVMOption("UseFMA")
              .getValue());
    } catch (RuntimeException | LinkageError e) {
      return false;
    }
  }

  /** How many of a walk's steps are taken in the scaled variables. */
  private int scaledSteps(int steps) {
    return steps < 4 * PASS || Math.abs(pull * dt) < 1e-30 ? 0 : steps - steps % PASS;
  }

  void walkMembers(double[][] members, int steps) {
    int scaled = scaledSteps(steps);
    if (scaled > 0) {
      scale(members[0], members[1], members[2], dt, pull * dt, rho);
      for (int step = 0; step < scaled; step += PASS) {
        pass(members[0], members[1], members[2], keepX, keepY, keepZ, feed);
      }
      unscale(members[0], members[1], members[2], 1 / dt, 1 / (pull * dt), rho);
    }
    for (int step = scaled; step < steps; step++) {
      step(members[0], members[1], members[2], dt, rho, pull, keepX, keepY, keepZ);
    }
  }

  private static void scale(
      double[] xs, double[] ys, double[] zs, double dt, double unit, double rho) {
    for (int j = 0; j < xs.length; j++) {
      xs[j] *= dt;
      ys[j] *= unit;
      zs[j] = (rho - zs[j]) * unit;
    }
  }

  private static void unscale(
      double[] us, double[] vs, double[] ws, double perDt, double perUnit, double rho) {
    for (int j = 0; j < us.length; j++) {
      us[j] *= perDt;
      vs[j] *= perUnit;
      ws[j] = rho - ws[j] * perUnit;
    }
  }

  /** Written out, since the JIT vectorises only an innermost loop. */
  private static void pass(
      double[] us,
      double[] vs,
      double[] ws,
      double keepX,
      double keepY,
      double keepZ,
      double feed) {
    for (int j = 0; j < us.length; j++) {
      double u = us[j];
      double v = vs[j];
      double w = ws[j];
      double u1 = Math.fma(u, keepX, v);
      double v1 = Math.fma(u, w, keepY * v);
      double w1 = Math.fma(w, keepZ, feed) - u * v;
      double u2 = Math.fma(u1, keepX, v1);
      double v2 = Math.fma(u1, w1, keepY * v1);
      double w2 = Math.fma(w1, keepZ, feed) - u1 * v1;
      double u3 = Math.fma(u2, keepX, v2);
      double v3 = Math.fma(u2, w2, keepY * v2);
      double w3 = Math.fma(w2, keepZ, feed) - u2 * v2;
      us[j] = Math.fma(u3, keepX, v3);
      vs[j] = Math.fma(u3, w3, keepY * v3);
      ws[j] = Math.fma(w3, keepZ, feed) - u3 * v3;
    }
  }

  /** JDK 17 vectorises these two products for x, and not x + a(y − x). */
  private static void step(
      double[] xs,
      double[] ys,
      double[] zs,
      double dt,
      double rho,
      double pull,
      double keepX,
      double keepY,
      double keepZ) {
    for (int j = 0; j < xs.length; j++) {
      double x = xs[j];
      double y = ys[j];
      double z = zs[j];
      xs[j] = Math.fma(y, pull, keepX * x);
      ys[j] = Math.fma(dt * x, rho - z, keepY * y);
      zs[j] = Math.fma(dt * x, y, keepZ * z);
    }
  }

  /** The last row is a state. Rows before it, if any, are changes that the Jacobian moves along. */
  void walkState(double[][] rows, int steps) {
    double[] state = rows[rows.length - 1];
    double x = state[0];
    double y = state[1];
    double z = state[2];
    int scaled = scaledSteps(steps);
    if (scaled > 0) {
      double perUnit = 1 / (pull * dt);
      double u = x * dt;
      double v = y * (pull * dt);
      double w = (rho - z) * (pull * dt);
      for (int step = 0; step < scaled; step++) {
        if (rows.length > 1) {
          turn(rows[0], rows[1], rows[2], u, v * perUnit * dt, w * perUnit * dt);
        }
        double product = u * v;
        double nextU = Math.fma(u, keepX, v);
        v = Math.fma(u, w, keepY * v);
        w = Math.fma(w, keepZ, feed) - product;
        u = nextU;
      }
      x = u * (1 / dt);
      y = v * perUnit;
      z = rho - w * perUnit;
    }
    for (int step = scaled; step < steps; step++) {
      double push = dt * x;
      if (rows.length > 1) {
        turn(rows[0], rows[1], rows[2], push, dt * y, dt * (rho - z));
      }
      double nextY = Math.fma(push, rho - z, keepY * y);
      x = Math.fma(y, pull, keepX * x);
      z = Math.fma(push, y, keepZ * z);
      y = nextY;
    }
    state[0] = x;
    state[1] = y;
    state[2] = z;
  }

  private void turn(
      double[] dxs, double[] dys, double[] dzs, double dtX, double dtY, double dtGap) {
    for (int j = 0; j < dxs.length; j++) {
      double dx = dxs[j];
      double dy = dys[j];
      double dz = dzs[j];
      dxs[j] = keepX * dx + pull * dy;
      dys[j] = dtGap * dx + keepY * dy - dtX * dz;
      dzs[j] = dtY * dx + dtX * dy + keepZ * dz;
    }
  }
}
