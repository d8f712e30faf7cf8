package org.spindrift.method.ensemble.local;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.commons.lang3.Validate;
import org.jspecify.annotations.Nullable;
import org.spindrift.geometry.Geometry;
import org.spindrift.geometry.GridGeometry;
import org.spindrift.geometry.GridLayout;
import org.spindrift.math.kernel.BlockProduct;
import org.spindrift.math.kernel.Rows;

/**
 * Analyses a range of components with one transform for each domain: a column, or with vertical
 * localisation the components of a column on one level.
 */
final class DomainAnalysis {
  /** With at least this many members for each observation, decomposing S is the quicker way. */
  private static final int MEMBERS_PER_OBSERVATION = 4;

  /** A range with this many values is taken to be part of a long run. */
  private static final int MANY_VALUES = 10_000;

  private final LetkfWeights range;
  private final LocalScheme scheme;
  private final ObservationRows observed;
  private final LocalUpdate update;
  private final int length;

  /** The anomalies of the members, and then of any static members. */
  private final double[][] anomalies;

  /** The members' anomalies, the mean's shift, and spare rows that complete a block. */
  private final double[][] before;

  private final double[][] after;
  private @Nullable GramTransform gram;

  /** Consecutive components of one domain, at a site of {@link NearObservations#moveTo}. */
  private record Run(int site, int from, int to) {}

  DomainAnalysis(LetkfWeights range, LocalScheme scheme, double[][] perturbations) {
    this.range = range;
    this.scheme = scheme;
    observed = new ObservationRows(range, perturbations);
    double[][] own = range.anomalies();
    length = own[0].length;
    HybridCovariance hybrid = range.hybrid();
    anomalies = hybrid == null ? own : Rows.stack(own, hybrid.anomalies());
    Validate.isTrue(
        Arrays.stream(anomalies).allMatch(row -> row.length == length),
        "The members differ in length");
    double[] signal = new double[range.countsSignal() ? length : 0];
    update = new LocalUpdate(new double[length], Rows.copy(own), new boolean[length], signal);
    before = padded(own, new double[length]);
    after = padded(update.anomalies(), new double[length]);
    after[own.length] = update.shift();
  }

  private static double[][] padded(double[][] rows, double[] spare) {
    double[][] all = Arrays.copyOf(rows, BlockProduct.padded(rows.length + 1));
    Arrays.fill(all, rows.length, all.length, spare);
    return all;
  }

  LocalUpdate solve() {
    if (length == 0 || observed.rows.length == 0) {
      return update;
    }
    if ((long) length * observed.order >= MANY_VALUES) {
      BlockProduct.prepareForMany();
    }
    if (!(range.localization().geometry() instanceof GridGeometry grid)) {
      analyse(columns(range.localization().geometry()), Double.NaN);
    } else if (range.localization().isVertical()) {
      double[] depths = grid.layout().levels().depths();
      List<List<Run>> levels = levels(grid.layout());
      for (int level = 0; level < depths.length; level++) {
        analyse(levels.get(level), depths[level]);
      }
    } else {
      analyse(columns(grid.layout()), Double.NaN);
    }
    return update;
  }

  private List<Run> columns(Geometry geometry) {
    List<Run> runs = new ArrayList<>();
    int first = 0;
    for (int next = 1; next <= length; next++) {
      if (next == length || geometry.distance(range.from() + first, range.from() + next) > 0) {
        runs.add(new Run(range.from() + first, first, next));
        first = next;
      }
    }
    return runs;
  }

  private List<Run> columns(GridLayout layout) {
    List<Run> runs = new ArrayList<>();
    int first = 0;
    for (int cell = layout.cell(range.from()); first < length; cell++) {
      int end = Math.min(length, layout.columnStart(cell + 1) - range.from());
      if (end > first) {
        runs.add(new Run(cell, first, end));
        first = end;
      }
    }
    return runs;
  }

  private List<List<Run>> levels(GridLayout layout) {
    List<List<Run>> levels = new ArrayList<>();
    for (int level = 0; level < layout.levels().count(); level++) {
      levels.add(new ArrayList<>());
    }
    int from = range.from();
    layout.forEach(
        from,
        from + length,
        (i, cell, field, level) -> levels.get(level).add(new Run(cell, i - from, i - from + 1)));
    return levels;
  }

  private void analyse(List<Run> runs, double level) {
    if (runs.isEmpty()) {
      return;
    }
    NearObservations near = new NearObservations(range, level);
    if (near.isEmpty()) {
      return;
    }
    IntFunction<@Nullable DomainTransform> transforms = site -> transform(near, site);
    int stride = range.localization().stride();
    if (stride > 1 && range.localization().geometry() instanceof GridGeometry grid) {
      transforms =
          new InterpolatedTransforms(new StrideNodes(grid, stride), observed, transforms)::at;
      // A tile is a few rows high, so going from west to east needs few nodes at a time.
      int columns = grid.layout().mesh().columns();
      runs.sort(Comparator.comparingInt(run -> run.site % columns / stride));
    }
    int site = -1;
    DomainTransform transform = null;
    for (Run run : runs) {
      if (run.site != site) {
        site = run.site;
        transform = transforms.apply(site);
      }
      if (transform != null) {
        apply(transform, run);
      }
    }
  }

  /** Valid until the next call; null where no observation reaches. */
  private @Nullable DomainTransform transform(NearObservations near, int site) {
    near.moveTo(site);
    if (near.count == 0) {
      return null;
    }
    DomainTransform transform = null;
    if (near.count > observed.order / MEMBERS_PER_OBSERVATION) {
      if (gram == null) {
        gram = new GramTransform(observed, scheme);
      }
      transform = gram.solve(near);
    }
    return transform != null ? transform : SvdTransform.solve(observed, scheme, near);
  }

  private void apply(DomainTransform transform, Run run) {
    new BlockProduct(after, 1, before, 1, transform.weights(), anomalies, observed.order)
        .fill(observed.members + 1, run.from, run.to);
    Arrays.fill(update.reached(), run.from, run.to, true);
    if (range.countsSignal()) {
      Arrays.fill(update.signal(), run.from, run.to, transform.signal());
    }
  }
}
