package org.spindrift.method.particle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Split;
import org.spindrift.math.random.Draws;

class ResamplingShuffleTest {
  /** A resampling of numbered particles. */
  private record Shuffle(Split split, Blocks<Particles> before, Resampling.Offspring offspring) {
    static Shuffle of(Split split, double[] weights, Resampling scheme) {
      Blocks<Particles> cloud = SampleParticles.numbered(split, weights);
      return new Shuffle(
          split,
          cloud,
          scheme.plan(cloud, SampleParticles.summary(cloud), split.total(), Draws.of(1, 0, 1)));
    }

    static Shuffle random(long seed, Resampling scheme) {
      Random random = new Random(seed);
      return of(new Split(60, 1 + random.nextInt(20)), SampleParticles.ragged(60, random), scheme);
    }

    Blocks<Particles> after() {
      return before.exchange(SampleParticles.exchange(split, offspring));
    }
  }

  @ParameterizedTest
  @EnumSource
  void blocksStayBalancedWhenOneParticleHasAllTheWeight(Resampling scheme) {
    double[] weights = new double[23];
    weights[13] = 1;

    Blocks<Particles> after = Shuffle.of(new Split(23, 4), weights, scheme).after();

    assertThat(after.map((i, block) -> block.states()[0].length).collect())
        .containsExactly(6, 6, 6, 5);
    assertThat(SampleParticles.states(after)).containsOnly(13);
    assertThat(SampleParticles.weights(after)).containsOnly(new double[] {1.0 / 23}, within(1e-16));
  }

  @Property(seed = "1", tries = 200)
  void offspringStayAtHomeWhileThereIsRoom(@ForAll long seed, @ForAll Resampling scheme) {
    Shuffle shuffle = Shuffle.random(seed, scheme);
    Split split = shuffle.split;
    double[] ancestors = SampleParticles.states(shuffle.after());
    int[] born = new int[split.count()];
    int[] stayed = new int[split.count()];
    for (int j = 0; j < ancestors.length; j++) {
      int home = split.partOf((int) ancestors[j]);
      born[home]++;
      stayed[home] += split.partOf(j) == home ? 1 : 0;
    }

    assertThat(born).isEqualTo(shuffle.offspring.counts());
    for (int block = 0; block < born.length; block++) {
      assertThat(stayed[block]).isEqualTo(Math.min(born[block], split.size(block)));
    }
  }

  @Property(seed = "1", tries = 200)
  void aParcelHoldsEachAncestorThatIsNeededOnce(@ForAll long seed, @ForAll Resampling scheme) {
    Shuffle shuffle = Shuffle.random(seed, scheme);
    ResamplingShuffle exchange = SampleParticles.exchange(shuffle.split, shuffle.offspring);
    List<Particles> before = shuffle.before.collect();
    List<Particles> after = shuffle.after().collect();

    for (int block = 0; block < before.size(); block++) {
      int from = block;
      assertThat(exchange.destinations(from)).doesNotHaveDuplicates();
      for (int to : Arrays.stream(exchange.destinations(from)).filter(to -> to != from).toArray()) {
        double[] needed =
            Arrays.stream(after.get(to).states()[0])
                .filter(state -> shuffle.split.partOf((int) state) == from)
                .distinct()
                .toArray();
        assertThat(exchange.open(from, before.get(from)).apply(to).ancestors()[0])
            .isNotEmpty()
            .isEqualTo(needed);
      }
    }
  }
}
