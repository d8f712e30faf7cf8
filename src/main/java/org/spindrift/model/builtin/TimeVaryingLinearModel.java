package org.spindrift.model.builtin;

import java.util.OptionalDouble;
import org.spindrift.math.Timeline;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.GivensRoot;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.model.Model;
import org.spindrift.model.ModelNoise;
import org.spindrift.model.SteppedModel;
import org.spindrift.model.Transition;
import org.spindrift.model.builtin.LinearModel.TimeVarying;

/** A linear model whose noise changes with time. A step has the noise in force at its start. */
record TimeVaryingLinearModel(TimeVaryingAffine dynamics, double dt, TimeVarying<ModelNoise> noise)
    implements Model {
  @Override
  public int dimension() {
    return dynamics.dimension();
  }

  @Override
  public boolean isLinear() {
    return true;
  }

  @Override
  public OptionalDouble step() {
    return OptionalDouble.of(dt);
  }

  /** A transition has one noise, so noises that differ are carried to its end and added there. */
  @Override
  public Transition transition(double start, double gap) {
    int steps = Math.toIntExact(Math.round(gap / dt));
    Timeline timeline = noise.timeline();
    if (steps <= 1 || timeline.row(start) == timeline.row(start + (steps - 1) * dt)) {
      return new SteppedModel(dynamics, dt, noise.at(start)).transition(start, gap);
    }
    Covariance accumulated = noise.at(start).over(dt);
    for (int step = 1; step < steps; step++) {
      double time = start + step * dt;
      boolean isMoved = noise.at(time).at() == ModelNoise.At.STEP;
      LinearMap map = isMoved ? dynamics.matrix().at(time) : LinearMap.identity(dimension());
      accumulated = propagate(accumulated, map, noise.at(time).over(dt));
    }
    return new Transition(dynamics, start, dt, 1, steps, accumulated);
  }

  /** FPFᵀ + Q. */
  private static Covariance propagate(Covariance p, LinearMap f, Covariance q) {
    if (p.isDiagonal() && f.isDiagonal() && q.isDiagonal()) {
      return Covariance.diagonal(Vectors.plus(p.variancesThrough(f), 1, q.variances()));
    }
    double[][] root = Rows.copy(f.times(p.root().dense()));
    return new GivensRoot(q, q.size()).absorbColumns(root).covariance();
  }
}
