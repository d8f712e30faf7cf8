package org.spindrift.method.ensemble.local;

import org.spindrift.geometry.Places;

/**
 * The observations that may reach a range of components, each divided by its error deviation. The
 * arrays are neither copied nor changed.
 *
 * @param places where each observation lies, in any order
 * @param levels the vertical coordinate of each; may be empty without vertical localisation
 * @param halfWidths each one's own; empty if all have the localisation's
 * @param predicted the members' predicted observations minus their mean, [member][observation]
 * @param innovations the observations minus the mean prediction
 */
public record LocalObservations(
    Places places,
    double[] levels,
    double[] halfWidths,
    double[][] predicted,
    double[] innovations) {

  public LocalObservations(Places places, double[][] predicted, double[] innovations) {
    this(places, new double[0], new double[0], predicted, innovations);
  }
}
