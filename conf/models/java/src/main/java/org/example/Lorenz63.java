package org.example;

import org.spindrift.api.model.Adjoint;
import org.spindrift.api.model.ContinuousModel;
import org.spindrift.api.model.Parameters;
import org.spindrift.api.model.Tangent;

/** Lorenz's convection model. Only dimension and rates are required. */
public final class Lorenz63 implements ContinuousModel, Tangent, Adjoint {
  private final double sigma;
  private final double rho;
  private final double beta;

  public Lorenz63(Parameters parameters) {
    sigma = parameters.number("sigma", 10);
    rho = parameters.number("rho", 28);
    beta = parameters.number("beta", 8.0 / 3);
  }

  @Override
  public int dimension() {
    return 3;
  }

  @Override
  public void rates(double[] x, double time, double[] rates) {
    rates[0] = sigma * (x[1] - x[0]);
    rates[1] = x[0] * (rho - x[2]) - x[1];
    rates[2] = x[0] * x[1] - beta * x[2];
  }

  @Override
  public void tangent(double[] x, double time, double[] change, double[] result) {
    result[0] = sigma * (change[1] - change[0]);
    result[1] = (rho - x[2]) * change[0] - change[1] - x[0] * change[2];
    result[2] = x[1] * change[0] + x[0] * change[1] - beta * change[2];
  }

  @Override
  public void adjoint(double[] x, double time, double[] gradient, double[] result) {
    result[0] = -sigma * gradient[0] + (rho - x[2]) * gradient[1] + x[1] * gradient[2];
    result[1] = sigma * gradient[0] - gradient[1] + x[0] * gradient[2];
    result[2] = -x[0] * gradient[1] - beta * gradient[2];
  }
}
