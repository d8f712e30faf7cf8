package org.spindrift.method.ensemble.local;

import org.spindrift.geometry.Places;

/**
 * The observations that may reach a range of components, each divided by its error deviation. The
 * arrays are neither copied nor changed.
 *
 * @param places where each observation lies, in any order
 * @param predicted the members' predicted observations minus their mean, [member][observation]
 * @param innovations the observations minus the mean prediction
 */
public record LocalObservations(Places places, double[][] predicted, double[] innovations) {}
