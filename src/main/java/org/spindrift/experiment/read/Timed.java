package org.spindrift.experiment.read;

import java.util.List;
import java.util.function.IntFunction;

/**
 * A table on the model's clock.
 *
 * @param times strictly rising
 * @param rows one for each time, with NaN for what is missing
 * @param place the file and line of a row
 */
record Timed(double[] times, double[][] rows, List<String> columns, IntFunction<String> place) {}
