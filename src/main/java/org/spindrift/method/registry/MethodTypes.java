package org.spindrift.method.registry;

import java.util.List;
import org.spindrift.method.Filter;
import org.spindrift.method.MethodContext;
import org.spindrift.method.baseline.Interpolation;
import org.spindrift.method.baseline.Persistence;
import org.spindrift.method.ensemble.Denkf;
import org.spindrift.method.ensemble.Enoi;
import org.spindrift.method.ensemble.Etkf;
import org.spindrift.method.ensemble.FreeRun;
import org.spindrift.method.ensemble.Letkf;
import org.spindrift.method.ensemble.Seek;
import org.spindrift.method.ensemble.StochasticEnkf;
import org.spindrift.method.hmm.ForwardBackward;
import org.spindrift.method.kalman.ExtendedKalmanFilter;
import org.spindrift.method.kalman.KalmanFilter;
import org.spindrift.method.particle.BlockParticleFilter;
import org.spindrift.method.particle.DacSmc;
import org.spindrift.method.particle.NestedSmc;
import org.spindrift.method.particle.ParticleFilter;
import org.spindrift.method.variational.FourDVar;
import org.spindrift.settings.Kind;

/** The values of {@code methods.NAME.type}. A new method takes one line here. */
public final class MethodTypes {
  public static final List<Kind<MethodContext, Filter<?>>> ALL =
      List.of(
          KalmanFilter.KIND,
          ExtendedKalmanFilter.KIND,
          ForwardBackward.KIND,
          FourDVar.KIND,
          Persistence.KIND,
          Interpolation.KIND,
          FreeRun.KIND,
          StochasticEnkf.KIND,
          Etkf.KIND,
          Letkf.KIND,
          Denkf.KIND,
          Enoi.KIND,
          Seek.KIND,
          ParticleFilter.KIND,
          BlockParticleFilter.KIND,
          NestedSmc.KIND,
          DacSmc.KIND);

  private MethodTypes() {}
}
