package org.spindrift.run.cycle;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.statistics.Moments;
import org.spindrift.method.Filter;
import org.spindrift.observation.GaussianObservationModel;
import org.spindrift.observation.Observations;
import org.spindrift.observation.placed.PlacedFit;
import org.spindrift.observation.placed.PlacedValues;
import org.spindrift.observation.placed.ValueStatus;

/**
 * The values of a cycle that have places, in their tiles, as one method is to see them.
 *
 * @param offsets what to add to each entry's values to take its bias away; empty for nothing
 */
record PlacedBatch(Blocks<PlacedValues> read, double[] offsets) {

  /** Of the sensors that a method ignores, only the withheld values stay. */
  static PlacedBatch of(Blocks<PlacedValues> all, BitSet ignored, double[] offsets) {
    Blocks.Mapper<PlacedValues, PlacedValues> keep =
        (tile, own) ->
            own.select(
                own.where(
                    k ->
                        !ignored.get(own.entries()[k])
                            || own.statuses()[k] == ValueStatus.WITHHELD));
    return new PlacedBatch((ignored.isEmpty() ? all : all.map(keep)).cache(), offsets);
  }

  PlacedBatch at(double time) {
    return new PlacedBatch(
        read.map((tile, own) -> own.select(own.where(k -> own.times()[k] == time))), offsets);
  }

  Blocks<PlacedValues> unbiased() {
    double[] shifts = offsets;
    return read.map((tile, own) -> own.withValues(shifted(own.values(), 1, own.entries(), shifts)));
  }

  private static double[] shifted(double[] numbers, int sign, int[] entries, double[] offsets) {
    if (offsets.length == 0) {
      return numbers;
    }
    double[] sums = new double[numbers.length];
    Arrays.setAll(sums, k -> numbers[k] + sign * offsets[entries[k]]);
    return sums;
  }

  /** Brings the values in use to this JVM, after those of the other sensors. */
  static Observations gather(Observations others, Blocks<PlacedValues> values) {
    Blocks.Mapper<PlacedValues, Observations> used =
        (tile, own) -> own.select(own.where(k -> own.statuses()[k] == ValueStatus.USED)).asBatch();
    return others.plus(values.map(used).collect());
  }

  /** What a method that takes all its values in this JVM predicts of them, without their errors. */
  <B> Blocks<Moments> predictHere(Filter<B> filter, B belief) {
    List<Moments> all = new ArrayList<>();
    for (PlacedValues tile : read.collect()) {
      int[] rows = tile.interpolated();
      LinearMap operator = tile.operator().select(rows);
      var exact = GaussianObservationModel.linear(operator, Covariance.isotropic(rows.length, 0));
      Moments found =
          rows.length == 0
              ? Moments.NONE
              : filter.predict(belief, new Observations(exact, new double[rows.length]));
      all.add(tile.spread(found));
    }
    return MemoryWorkspace.SERIAL.create(all.size(), all::get);
  }

  /** For the tables. {@code analysis} is null if the values are not of the analysis's time. */
  Blocks<PlacedFit> fits(
      Blocks<PlacedValues> screened, Blocks<Moments> forecast, @Nullable Blocks<Moments> analysis) {
    double[] shifts = offsets;
    Blocks<PlacedFit> fits =
        read.zip(screened, (tile, own, judged) -> own.with(judged.statuses()))
            .zip(
                forecast,
                (tile, own, moments) -> {
                  double[] unknown = Vectors.filled(own.size(), Double.NaN);
                  return new PlacedFit(
                      own, biased(moments, own, shifts), new Moments(unknown, unknown));
                });
    return analysis == null
        ? fits
        : fits.zip(
            analysis,
            (tile, fit, moments) ->
                new PlacedFit(fit.values(), fit.forecast(), biased(moments, fit.values(), shifts)));
  }

  private static Moments biased(Moments moments, PlacedValues values, double[] offsets) {
    return new Moments(shifted(moments.mean(), -1, values.entries(), offsets), moments.variance());
  }
}
