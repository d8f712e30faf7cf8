package org.spindrift.observation.placed;

import org.spindrift.blocks.Blocks;
import org.spindrift.math.statistics.Moments;
import org.spindrift.observation.QualityControl;

/** The background check of {@link QualityControl}, for values that have places. */
public record PlacedGate(QualityControl gates)
    implements Blocks.Zipper<PlacedValues, Moments, PlacedValues> {

  /** {@code forecast} is without the values' errors. */
  @Override
  public PlacedValues apply(int tile, PlacedValues values, Moments forecast) {
    ValueStatus[] statuses = values.statuses().clone();
    for (int k = 0; k < statuses.length && gates.hasGates(); k++) {
      double misfit = values.values()[k] - forecast.mean()[k];
      double variance = forecast.variance()[k] + values.variances()[k];
      if (statuses[k] == ValueStatus.USED && gates.rejects(values.entries()[k], misfit, variance)) {
        statuses[k] = ValueStatus.REJECTED;
      }
    }
    return values.with(statuses);
  }
}
