package org.spindrift.geometry;

import java.util.Arrays;
import java.util.Comparator;

/** Interpolates one field of a grid, in the horizontal and between the field's own levels. */
final class GridInterpolator implements Interpolator {
  private final GridLayout layout;
  private final int field;
  private final CornerSearch search;
  private final boolean hasDepth;
  private final boolean ignoresSign;

  /** The field's levels by rising depth, and those depths. */
  private final int[] levels;

  private final double[] depths;
  private final LatticeAxis vertical;

  /** The depth of the field's level that is nearest to the surface. */
  private final double surface;

  /** As for the pressure of air. */
  private final boolean isSurfaceLast;

  GridInterpolator(GridLayout layout, int field, CornerSearch search) {
    this.layout = layout;
    this.field = field;
    this.search = search;
    hasDepth = layout.gridField(field).hasDepth();
    ignoresSign = layout.levels().isNegative();
    double[] all = layout.levels().depths();
    levels =
        Arrays.stream(layout.gridField(field).levels())
            .boxed()
            .sorted(Comparator.comparingDouble(level -> all[level]))
            .mapToInt(level -> level)
            .toArray();
    depths = Arrays.stream(levels).mapToDouble(level -> all[level]).toArray();
    vertical = LatticeAxis.of(depths);
    double top = all[layout.levels().surface()];
    surface =
        Arrays.stream(depths)
            .reduce((a, b) -> Math.abs(b - top) < Math.abs(a - top) ? b : a)
            .orElseThrow();
    isSurfaceLast = Arrays.stream(all).allMatch(each -> each <= top) && all.length > 1;
  }

  @Override
  public boolean hasDepth() {
    return hasDepth;
  }

  @Override
  public Outcome locate(double first, double second, double depth, Stencil stencil) {
    stencil.level =
        !hasDepth || Double.isNaN(depth) ? surface : ignoresSign ? Math.abs(depth) : depth;
    double z =
        vertical.within(
            isSurfaceLast
                ? Math.min(stencil.level, depths[depths.length - 1])
                : Math.max(stencil.level, depths[0]));
    if (Double.isNaN(z) || !search.find(first, second, stencil)) {
      return Outcome.OUTSIDE;
    }
    int k = vertical.below(z);
    double share = vertical.fraction(z, k);
    int one = levels[k];
    int other = levels[vertical.above(k)];
    // Halfway between two levels, the one nearer to the surface is the more likely to be wet.
    boolean isNearOther = isSurfaceLast ? share >= 0.5 : share > 0.5;
    stencil.nearest = layout.component(stencil.nearestCorner, field, isNearOther ? other : one);
    if (stencil.nearest < 0) {
      return Outcome.LAND;
    }
    stencil.size = 0;
    boolean isAllWet = true;
    for (int corner = 0; corner < Stencil.CORNERS; corner++) {
      isAllWet &= add(stencil, corner, one, 1 - share);
      isAllWet &= add(stencil, corner, other, share);
    }
    if (!isAllWet) {
      stencil.normalise();
    }
    return Outcome.INSIDE;
  }

  /** Returns false if a dry point would have had weight. */
  private boolean add(Stencil stencil, int corner, int level, double share) {
    double weight = stencil.cornerWeights[corner] * share;
    if (weight == 0) {
      return true;
    }
    int component = layout.component(stencil.corners[corner], field, level);
    if (component >= 0) {
      stencil.add(component, weight);
    }
    return component >= 0;
  }
}
