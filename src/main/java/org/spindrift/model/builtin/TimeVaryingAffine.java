package org.spindrift.model.builtin;

import java.util.Optional;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.model.Affine;
import org.spindrift.model.Dynamics;
import org.spindrift.model.builtin.LinearModel.TimeVarying;

/** The map x′ = F(t) x + b(t), where t is the time of x. */
record TimeVaryingAffine(TimeVarying<LinearMap> matrix, TimeVarying<double[]> offset)
    implements Dynamics {
  Affine at(double time) {
    return new Affine(matrix.at(time), offset.at(time));
  }

  @Override
  public int dimension() {
    return matrix.values().get(0).rows();
  }

  @Override
  public boolean isLinear() {
    return true;
  }

  @Override
  public double operations() {
    return at(0).operations();
  }

  @Override
  public Stepper stepper(Layout layout) {
    return (rows, time) -> at(time).stepper(layout).step(rows, time);
  }

  @Override
  public AdjointStepper adjoint() {
    return (state, time, gradient) -> at(time).adjoint().pullBack(state, time, gradient);
  }

  /** Only a term that is constant in time can be replaced. */
  @Override
  public Optional<Dynamics> withParameter(String key, double value) {
    if (key.equals("transition") && matrix.values().size() == 1) {
      return Optional.of(
          new TimeVaryingAffine(TimeVarying.constant(matrix.at(0).withDiagonal(value)), offset));
    }
    return key.equals("offset") && offset.values().size() == 1
        ? Optional.of(
            new TimeVaryingAffine(matrix, TimeVarying.constant(Vectors.filled(dimension(), value))))
        : Optional.empty();
  }
}
