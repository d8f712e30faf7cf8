package org.spindrift.run.score;

import java.io.Serializable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.spindrift.math.statistics.Shares;

/**
 * How far members miss the truth, in a form that merges across blocks without sorting them.
 *
 * <p>The CRPS of a sample is the mean, over pairs of members on the same side of the truth, of the
 * smaller miss. Misses go into 64 bins for each doubling of their size, and a bin keeps its weight
 * and its mean. Pairs from different bins are then exact, and the whole is within 0.4%.
 */
public final class CrpsSums implements Serializable {
  private static final ThreadLocal<Bins> BINS = ThreadLocal.withInitial(Bins::new);

  private final Profile[] components;

  /** Members not yet binned. A lone block is scored from them, to the same bits and faster. */
  private final transient @Nullable Sample sample;

  private record Sample(double[] truth, double[][] members, double[] weights, double scale) {}

  /** Occupied bins, with their weights. Sums are of weight × miss. */
  private record Profile(char[] bins, double[] weights, double[] sums) implements Serializable {}

  /** The CRPS summed over components, and for each component the weight below the truth. */
  record Totals(double crps, double[] below) {}

  private CrpsSums(Profile[] components, @Nullable Sample sample) {
    this.components = components;
    this.sample = sample;
  }

  static CrpsSums of(double[] truth, double[][] members, double[] weights, double totalWeight) {
    double scale = totalWeight == 0 ? 0 : 1 / totalWeight;
    return new CrpsSums(new Profile[0], new Sample(truth, members, weights, scale));
  }

  private int size() {
    return sample == null ? components.length : sample.truth.length;
  }

  /** Puts one component into this thread's bins, and returns the factor that normalises them. */
  private double fill(Bins bins, int component) {
    if (sample == null) {
      bins.add(components[component], 1);
      return 1;
    }
    if (component == 0) {
      bins.choose(sample);
    }
    bins.add(sample, component);
    return sample.scale;
  }

  private Profile[] profiles() {
    Bins bins = BINS.get();
    IntStream all = IntStream.range(0, size());
    return sample == null
        ? components
        : all.mapToObj(i -> bins.drain(fill(bins, i))).toArray(Profile[]::new);
  }

  /** Members never travel with their misses. */
  private Object writeReplace() {
    return new CrpsSums(profiles(), null);
  }

  public CrpsSums merge(CrpsSums other, Shares shares) {
    Profile[] mine = profiles();
    Profile[] theirs = other.profiles();
    Profile[] merged = new Profile[mine.length];
    Bins bins = BINS.get();
    for (int i = 0; i < merged.length; i++) {
      bins.add(mine[i], shares.first());
      bins.add(theirs[i], shares.second());
      merged[i] = bins.drain(1);
    }
    return new CrpsSums(merged, null);
  }

  Totals totals() {
    double[] below = new double[size()];
    double crps = 0;
    Bins bins = BINS.get();
    for (int i = 0; i < below.length; i++) {
      crps += bins.sweep(fill(bins, i), below, i);
    }
    return new Totals(crps, below);
  }

  /**
   * Every bin, empty between uses. A bin's number is the top 15 bits of the miss as a float, sign
   * first. One bit marks each occupied bin.
   */
  private static final class Bins {
    private static final int BIN = (1 << 15) - 1;
    private static final int SIZE = BIN >> 1;

    /** Members with less than this share of the mean weight are left out. */
    private static final double NEGLIGIBLE = 1e-5;

    /** Each bin's weight and sum, side by side in one cache line. */
    private final double[] totals = new double[2 * (BIN + 1)];

    private final long[] occupied = new long[(BIN + 1) >> 6];
    private int[] chosen = {};
    private int[] places = {};
    private double[] sizes = {};
    private int chosenCount;
    private int lowest = SIZE;
    private int highest;

    /** Notes the members that matter, without a branch, which weights would make a coin toss. */
    void choose(Sample sample) {
      double[] shares = sample.weights;
      if (chosen.length < shares.length) {
        chosen = new int[shares.length];
        places = new int[shares.length + 2];
        sizes = new double[shares.length];
      }
      long least = Double.doubleToRawLongBits(NEGLIGIBLE / (sample.scale * shares.length));
      int kept = 0;
      for (int j = 0; j < shares.length; j++) {
        chosen[kept] = j;
        kept += (int) ((least - Double.doubleToRawLongBits(shares[j])) >>> 63);
      }
      chosenCount = kept;
    }

    /** In two loops: a processor may hold every load back until earlier stores know their place. */
    void add(Sample sample, int component) {
      double[] values = sample.members[component];
      double[] shares = sample.weights;
      double truth = sample.truth[component];
      int low = lowest;
      int high = highest;
      for (int k = 0; k < chosenCount; k++) {
        double miss = values[chosen[k]] - truth;
        int bin = Float.floatToRawIntBits((float) miss) >>> 17;
        places[k] = bin;
        sizes[k] = Math.abs(miss);
        low = Math.min(low, bin & SIZE);
        high = Math.max(high, bin & SIZE);
      }
      lowest = low;
      highest = high;
      // For the same reason, each place is read two turns before it is needed.
      int next = places[0];
      int later = places[1];
      for (int k = 0; k < chosenCount; k++) {
        int bin = next;
        next = later;
        later = places[k + 2];
        double share = shares[chosen[k]];
        add(bin, share, share * sizes[k]);
      }
    }

    void add(Profile profile, double share) {
      for (int k = 0; k < profile.bins.length; k++) {
        add(profile.bins[k], share * profile.weights[k], share * profile.sums[k]);
        lowest = Math.min(lowest, profile.bins[k] & SIZE);
        highest = Math.max(highest, profile.bins[k] & SIZE);
      }
    }

    private void add(int bin, double weight, double sum) {
      totals[2 * (bin & BIN)] += weight;
      totals[2 * (bin & BIN) + 1] += sum;
      occupied[(bin & BIN) >> 6] |= Long.MIN_VALUE >>> bin;
    }

    /** Empties the bins, answers their CRPS, and notes the weight below the truth. */
    double sweep(double scale, double[] below, int component) {
      double crps = 0;
      for (int side = 0; side < 2; side++) {
        double farther = 0;
        for (int word = word(side, highest); word >= word(side, lowest); word--) {
          for (long bits = occupied[word]; bits != 0; bits &= bits - 1) {
            int bin = bin(word, bits);
            double weight = scale * totals[2 * bin];
            crps += scale * totals[2 * bin + 1] * (weight + 2 * farther);
            farther += weight;
            totals[2 * bin] = 0;
            totals[2 * bin + 1] = 0;
          }
          occupied[word] = 0;
        }
        below[component] = farther;
      }
      lowest = SIZE;
      highest = 0;
      return crps;
    }

    Profile drain(double scale) {
      int count = 0;
      for (int word = word(0, lowest); word <= word(0, highest); word++) {
        count += Long.bitCount(occupied[word]) + Long.bitCount(occupied[word + word(1, 0)]);
      }
      Profile profile = new Profile(new char[count], new double[count], new double[count]);
      for (int side = 0, k = 0; side < 2; side++) {
        for (int word = word(side, lowest); word <= word(side, highest); word++) {
          for (long bits = occupied[word]; bits != 0; bits &= bits - 1) {
            int bin = bin(word, bits);
            profile.bins[k] = (char) bin;
            profile.weights[k] = scale * totals[2 * bin];
            profile.sums[k++] = scale * totals[2 * bin + 1];
            totals[2 * bin] = 0;
            totals[2 * bin + 1] = 0;
          }
          occupied[word] = 0;
        }
      }
      lowest = SIZE;
      highest = 0;
      return profile;
    }

    private static int word(int side, int size) {
      return (side * (SIZE + 1) + size) >> 6;
    }

    /** The farthest of a word's bins, which has its lowest bit. */
    private static int bin(int word, long bits) {
      return ((word << 6) + 63 - Long.numberOfTrailingZeros(bits)) & BIN;
    }
  }
}
