package org.spindrift.run.cycle;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Blocks;
import org.spindrift.math.statistics.Moments;
import org.spindrift.method.AsynchronousFilter;
import org.spindrift.method.Cycle;
import org.spindrift.method.Filter;
import org.spindrift.observation.Observations;
import org.spindrift.observation.QualityControl;
import org.spindrift.observation.placed.PlacedGate;
import org.spindrift.observation.placed.PlacedValues;

/**
 * Compares a forecast with the values of one time, and screens them. An {@link AsynchronousFilter}
 * takes those that have places in their tiles; for any other they join the batch in this JVM.
 */
record Screening<B>(Filter<B> filter, QualityControl qualityControl) {

  /** The values that have places, with what the forecast and the gates made of them. */
  private record Compared(
      PlacedBatch batch, Blocks<PlacedValues> screened, Blocks<Moments> forecast) {}

  /**
   * What the analysis takes.
   *
   * @param rejected the indices, among the usable values without places, of those that a gate
   *     rejected
   * @param leftOut likewise, of those that too few members can predict
   */
  record Screened<B>(
      B forecast,
      Observations accepted,
      BitSet rejected,
      BitSet leftOut,
      @Nullable Compared placed) {}

  @Nullable AsynchronousFilter<B> asynchronous() {
    return filter instanceof AsynchronousFilter<B> own && own.isAsynchronous() ? own : null;
  }

  Screened<B> screen(
      Filter.Replaced<B> replaced,
      Observations observations,
      @Nullable PlacedBatch placed,
      Cycle cycle) {
    B forecast = replaced.forecast();
    QualityControl.Screened fixed =
        qualityControl.screen(
            observations, replaced.leftOut(), gated -> filter.predict(forecast, gated));
    if (placed == null) {
      return new Screened<>(forecast, fixed.accepted(), fixed.rejected(), replaced.leftOut(), null);
    }
    PlacedGate gate = new PlacedGate(qualityControl);
    AsynchronousFilter<B> tiled = asynchronous();
    if (tiled != null) {
      AsynchronousFilter.Observed<B> seen = tiled.observe(forecast, placed.unbiased(), gate, cycle);
      return new Screened<>(
          seen.forecast(),
          fixed.accepted(),
          fixed.rejected(),
          replaced.leftOut(),
          new Compared(placed, seen.values(), seen.predicted()));
    }
    Blocks<Moments> predicted = placed.predictHere(filter, forecast);
    Blocks<PlacedValues> screened = placed.unbiased().zip(predicted, gate);
    return new Screened<>(
        forecast,
        PlacedBatch.gather(fixed.accepted(), screened),
        fixed.rejected(),
        replaced.leftOut(),
        new Compared(placed, screened, predicted));
  }

  /**
   * Tells the listener of any values with places. {@code analysis} is null if their time has none.
   */
  void report(Screened<B> screened, @Nullable B analysis, CycleData data, CycleListener listener) {
    Compared placed = screened.placed;
    if (placed != null) {
      AsynchronousFilter<B> tiled = asynchronous();
      Blocks<Moments> analysed = null;
      if (analysis != null) {
        analysed =
            tiled == null
                ? placed.batch.predictHere(filter, analysis)
                : tiled.predict(analysis, placed.batch.read());
      }
      listener.fitted(data, placed.batch.fits(placed.screened, placed.forecast, analysed));
    }
  }
}
