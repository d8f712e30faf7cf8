package org.spindrift.report;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The cycles table of the drawn runs, averaged over their trajectories. */
final class CycleAverages {
  static final int CAPACITY = 400;

  /** A column of the cycles table. */
  enum Channel {
    TIME,
    SQUARED_ERROR,
    SPREAD,
    ESS,
    ANCESTORS,
    INNOVATION_MEAN,
    INNOVATION_RATIO
  }

  private static final List<Channel> CHANNELS = List.of(Channel.values());

  private final Map<MethodKey, CycleBins> runs = new HashMap<>();

  CycleAverages(RunTables source, List<SummaryRow> entries) {
    // Groups start at times of their own, so only their cycles line up.
    List<String> columns =
        CHANNELS.stream()
            .map(
                channel ->
                    channel != Channel.TIME
                        ? channel.name().toLowerCase(Locale.ROOT)
                        : source.isGrouped ? "cycle" : source.clock)
            .toList();
    entries.forEach(entry -> runs.put(entry.run(), new CycleBins(columns.size(), CAPACITY)));
    source.scan(
        "cycles",
        "cycle " + String.join(" ", columns),
        runs.keySet(),
        extent -> true,
        (run, group, from, to) -> {
          CycleBins bins = requireNonNull(runs.get(run));
          double[] cycles = group.numbers("cycle");
          bins.reach(most(cycles, from, to));
          for (int channel = 0; channel < columns.size(); channel++) {
            bins.add(channel, cycles, group.numbers(columns.get(channel)), from, to);
          }
        });
  }

  private static int most(double[] cycles, int from, int to) {
    double most = 0;
    for (int i = from; i < to; i++) {
      most = cycles[i] > most ? cycles[i] : most;
    }
    return (int) most;
  }

  CycleBins of(SummaryRow entry) {
    return requireNonNull(runs.get(entry.run()));
  }

  double[] means(SummaryRow entry, Channel channel) {
    return of(entry).means(CHANNELS.indexOf(channel));
  }

  double median(SummaryRow entry, Channel channel) {
    return of(entry).median(CHANNELS.indexOf(channel));
  }
}
