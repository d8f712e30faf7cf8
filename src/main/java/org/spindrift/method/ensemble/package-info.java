/**
 * The ensemble Kalman filters. {@link org.spindrift.method.ensemble.EnsembleKalmanFilter} is their
 * frame, and each variant supplies its weights.
 */
@NullMarked
package org.spindrift.method.ensemble;

import org.jspecify.annotations.NullMarked;
