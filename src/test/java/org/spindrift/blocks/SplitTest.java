package org.spindrift.blocks;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class SplitTest {
  @Property(seed = "1", tries = 200)
  void runsCoverEveryMemberEvenly(
      @ForAll @IntRange(min = 1, max = 1_000_000_000) int members,
      @ForAll @IntRange(min = 1, max = 1_000_000) int dimension) {
    Split split = Split.ofMembers(members, dimension);
    int even = members / split.count();

    assertThat(split.start(0)).isZero();
    assertThat(split.start(split.count())).isEqualTo(members);
    for (int run : new int[] {0, split.count() / 2, split.count() - 1}) {
      assertThat(split.size(run)).isPositive().isBetween(even, even + 1);
      assertThat(split.partOf(split.start(run))).isEqualTo(run);
      assertThat(split.partOf(split.start(run + 1) - 1)).isEqualTo(run);
    }
  }
}
