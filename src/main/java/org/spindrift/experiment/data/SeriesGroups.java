package org.spindrift.experiment.data;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * Independent series of one model, each a trajectory with times of its own. Where one schedule is
 * needed, as in planning, the longest stands for all.
 */
public record SeriesGroups(
    List<String> names, List<ObservationSeries> all, ObservationSeries longest)
    implements Schedule {
  public static SeriesGroups of(List<String> names, List<ObservationSeries> all) {
    return new SeriesGroups(
        names, all, Collections.max(all, Comparator.comparingInt(ObservationSeries::cycles)));
  }

  @Override
  public int trajectories() {
    return all.size();
  }

  @Override
  public int cycles() {
    return longest.cycles();
  }

  @Override
  public double time(int cycle) {
    return longest.time(cycle);
  }

  @Override
  public boolean hasEarlierTimes() {
    return all.stream().anyMatch(ObservationSeries::hasEarlierTimes);
  }

  @Override
  public List<ObservationSeries> series() {
    return all;
  }
}
