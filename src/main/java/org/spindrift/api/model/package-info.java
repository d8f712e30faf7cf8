/**
 * What a user's own model compiles against: a {@link org.spindrift.api.model.ContinuousModel} or a
 * {@link org.spindrift.api.model.DiscreteModel}, and the {@link org.spindrift.api.model.ModelKit}
 * that tests it. It needs nothing but the JDK.
 */
@NullMarked
package org.spindrift.api.model;

import org.jspecify.annotations.NullMarked;
