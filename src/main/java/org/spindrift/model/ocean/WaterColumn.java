package org.spindrift.model.ocean;

/**
 * One step of heating and vertical mixing. Mixing is implicit and in flux form, so it is stable at
 * any step length and conserves heat and salt. It owns scratch space, so it serves one thread.
 */
final class WaterColumn {
  /** Of sea water, in J/(m³ K). */
  private static final double HEAT_CAPACITY = 4.1e6;

  /** Gravity times the coefficients of thermal expansion and of haline contraction. */
  private static final double BUOYANCY_PER_KELVIN = 9.81 * 2e-4;

  private static final double BUOYANCY_PER_SALT = 9.81 * 7.6e-4;

  /** The water's friction velocity over the wind: √(drag × air's density / water's). */
  private static final double FRICTION = 1.2e-3;

  private static final double KARMAN = 0.4;

  /** The diffusivity of water that is denser than the water below, in m²/s. */
  private static final double CONVECTION = 0.05;

  private final Ocean.ColumnPhysics physics;
  private final double[] depths;
  private final double seconds;
  private final double decay;

  /** The top of each layer, and then the bottom of the last. */
  private final double[] faces;

  private final double[] upperFactors;

  WaterColumn(Ocean.ColumnPhysics physics, double[] depths, double seconds) {
    this.physics = physics;
    this.depths = depths;
    this.seconds = seconds;
    decay = Math.exp(-seconds / Ocean.DAY / physics.memory());
    int levels = depths.length;
    faces = new double[levels + 1];
    for (int k = 1; k < levels; k++) {
      faces[k] = (depths[k - 1] + depths[k]) / 2;
    }
    faces[levels] = 2 * depths[levels - 1] - faces[levels - 1];
    upperFactors = new double[levels];
  }

  void step(double[] state, int first, int levels) {
    int wind = first + 2 * levels;
    heat(state, first, levels, physics.extinction() * Math.exp(state[wind + 1]));
    mix(state, first, levels, FRICTION * physics.wind() * Math.exp(state[wind]));
    state[wind] *= decay;
    state[wind + 1] *= decay;
  }

  /** Beer's law. The lowest layer takes the light that reaches the bottom. */
  private void heat(double[] state, int first, int levels, double extinction) {
    double entering = physics.sunlight() - physics.heatLoss();
    for (int k = 0; k < levels; k++) {
      double leaving =
          k == levels - 1 ? 0 : physics.sunlight() * Math.exp(-extinction * faces[k + 1]);
      state[first + k] +=
          (entering - leaving) * seconds / (HEAT_CAPACITY * (faces[k + 1] - faces[k]));
      entering = leaving;
    }
  }

  /** The Thomas algorithm for a tridiagonal system, for both tracers at once. */
  private void mix(double[] state, int first, int levels, double friction) {
    int salt = first + levels;
    double above = 0;
    for (int k = 0; k < levels; k++) {
      double below = 0;
      if (k < levels - 1) {
        double spacing = depths[k + 1] - depths[k];
        double buoyancy =
            BUOYANCY_PER_KELVIN * (state[first + k] - state[first + k + 1])
                - BUOYANCY_PER_SALT * (state[salt + k] - state[salt + k + 1]);
        below = seconds * diffusivity(faces[k + 1], buoyancy / spacing, friction) / spacing;
      }
      double thickness = faces[k + 1] - faces[k];
      int up = Math.max(0, k - 1);
      double inverse = 1 / (thickness + below + above * (1 - upperFactors[up]));
      state[first + k] = (thickness * state[first + k] + above * state[first + up]) * inverse;
      state[salt + k] = (thickness * state[salt + k] + above * state[salt + up]) * inverse;
      upperFactors[k] = below * inverse;
      above = below;
    }
    for (int k = levels - 2; k >= 0; k--) {
      state[first + k] += upperFactors[k] * state[first + k + 1];
      state[salt + k] += upperFactors[k] * state[salt + k + 1];
    }
  }

  /** The law of the wall, damped by 1 + 5 Ri, where Ri is stratification over shear squared. */
  private double diffusivity(double depth, double stratification, double friction) {
    if (stratification < 0) {
      return CONVECTION;
    }
    double length = KARMAN * depth;
    double stress = friction * friction;
    double damped = length * friction * stress / (stress + 5 * stratification * length * length);
    return physics.diffusivity() + (stress == 0 ? 0 : damped);
  }
}
