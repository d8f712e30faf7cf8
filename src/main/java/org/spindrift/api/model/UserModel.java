package org.spindrift.api.model;

/**
 * A model that an experiment file names with {@code model { type = java, class = ... }}.
 *
 * <p>The class is public, and implements either {@link ContinuousModel} or {@link DiscreteModel}.
 * It may add {@link Tangent} and {@link Adjoint}. It has a public constructor that takes {@link
 * Parameters}, or one that takes nothing.
 *
 * <p>Spindrift makes many instances, and uses each on one thread only. So a model may keep scratch
 * arrays in its fields, and need not be serializable. Its answers must depend on nothing but its
 * parameters and a call's arguments; noise belongs in {@code model.noise}.
 *
 * <p>In every method the last array is for the answer, and arrives full of zeros. The other arrays
 * must stay as they are, and none may be kept after the call.
 */
public sealed interface UserModel permits ContinuousModel, DiscreteModel {
  /** The number of components of a state. */
  int dimension();
}
