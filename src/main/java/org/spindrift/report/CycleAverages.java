package org.spindrift.report;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The cycles table of the plotted methods, averaged over trajectories and bins of cycles. */
final class CycleAverages {
  static final int BINS = 400;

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

  private final Map<MethodKey, CycleBins> bins = new HashMap<>();

  CycleAverages(TableScanner tables, List<ResultRow> methods) {
    String[] columns =
        CHANNELS.stream().map(each -> each.name().toLowerCase(Locale.ROOT)).toArray(String[]::new);
    // Groups start at times of their own, so only their cycles line up.
    columns[CHANNELS.indexOf(Channel.TIME)] = tables.isGrouped ? "cycle" : tables.timeColumn;
    methods.forEach(method -> bins.put(method.key(), new CycleBins(columns.length, BINS)));
    tables.scan(
        "cycles",
        "cycle " + String.join(" ", columns),
        bins.keySet(),
        slice -> requireNonNull(bins.get(slice.key())).addAll(slice, columns));
  }

  CycleBins of(ResultRow method) {
    return requireNonNull(bins.get(method.key()));
  }

  double[] means(ResultRow method, Channel channel) {
    return of(method).means(CHANNELS.indexOf(channel));
  }

  double median(ResultRow method, Channel channel) {
    return of(method).median(CHANNELS.indexOf(channel));
  }
}
