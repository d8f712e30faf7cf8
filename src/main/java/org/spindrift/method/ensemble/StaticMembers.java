package org.spindrift.method.ensemble;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.spindrift.blocks.Split;
import org.spindrift.math.statistics.MemberSource;
import org.spindrift.math.statistics.Moments;
import org.spindrift.method.MethodContext;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/**
 * A stored ensemble whose covariance B never changes. It is read again for each analysis, since
 * that costs no more than a cache on disk would.
 *
 * @param weight the factor on B
 */
public record StaticMembers(MemberSource source, double weight) implements Serializable {
  public static final List<Key> KEYS =
      List.of(
          Key.required("file", "the static members' files, as for prior.ensemble"),
          Key.optional(
              "weight",
              "0.5, and 1 for enoi",
              "the factor on their covariance B; the members' own P gets the rest"));

  /** The key of a local method that can do without. */
  static final Key OPTIONAL =
      Key.optional(
          "static", "none", "static members, for the hybrid covariance (1 - weight) P + weight B");

  /** For a hybrid. */
  static StaticMembers read(Section method, MethodContext context) {
    Section own = method.child("static").allow(KEYS);
    return read(own, context, own.has("weight") ? own.within("weight", 0, 1) : 0.5);
  }

  static StaticMembers read(Section own, MethodContext context, double weight) {
    MemberSource source = context.ensembles().apply(own);
    own.require(
        source.members() > 1,
        "file",
        "gives one member, which has no covariance; name two or more");
    return new StaticMembers(source, weight);
  }

  /** One tile, as {@code [member][component]}. */
  double[][] read(Split tiles, int tile) {
    int[] bounds = {tiles.start(tile), tiles.start(tile + 1)};
    return IntStream.range(0, source.members())
        .mapToObj(k -> source.read(k, bounds)[0])
        .toArray(double[][]::new);
  }

  /** The hybrid's moments of some quantities, from those of the members and the static members. */
  Moments blend(Moments own, Moments fixed) {
    return own.timesVariance(1 - weight).plusNoise(fixed.timesVariance(weight).variance());
  }
}
