package org.spindrift.observation.placed;

import java.io.Serializable;
import org.spindrift.math.statistics.Moments;

/**
 * A tile's values with their final statuses, and what a method made of them. The moments are those
 * of the interpolated state plus the sensor's bias, without the observation error. They are NaN for
 * a value that has no operator, and in the analysis of one that was taken before the cycle's time.
 */
public record PlacedFit(PlacedValues values, Moments forecast, Moments analysis)
    implements Serializable {}
