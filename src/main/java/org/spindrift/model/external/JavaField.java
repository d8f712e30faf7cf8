package org.spindrift.model.external;

import java.util.Optional;
import org.spindrift.model.VectorField;

/** A user's differential equation. */
public record JavaField(JavaFunction function) implements VectorField {
  @Override
  public int dimension() {
    return function.dimension();
  }

  @Override
  public void rates(double[][] members, double time, double[][] rates) {
    function.apply(members, time, rates);
  }

  @Override
  public void rates(double[] state, double time, double[] rates) {
    function.apply(state, time, rates);
  }

  @Override
  public void tangent(double[] state, double time, double[][] changes, double[][] rates) {
    function.tangent(state, time, changes, rates);
  }

  @Override
  public void adjoint(double[] state, double time, double[] gradient, double[] result) {
    function.adjoint(state, time, gradient, result);
  }

  @Override
  public Optional<VectorField> with(String key, double value) {
    return function.with(key, value).map(JavaField::new);
  }
}
