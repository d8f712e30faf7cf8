package org.spindrift.method.ensemble.local;

import java.util.Arrays;
import java.util.Random;
import org.spindrift.geometry.Geometry;

/** A random analysis problem, with anomalies for the whole state. */
record SampleProblem(
    Geometry geometry,
    double halfWidth,
    double[][] anomalies,
    LocalObservations observations,
    double[][] perturbations) {

  /** Observes the sites directly; {@code ratios} holds the spread over the error of each. */
  static SampleProblem draw(
      Geometry geometry,
      double halfWidth,
      int members,
      int[] sites,
      double[] ratios,
      Random random) {
    double[][] anomalies = centred(members, geometry.size(), random.nextDouble(), random);
    double[][] predicted = new double[members][sites.length];
    double[] innovations = new double[sites.length];
    for (int i = 0; i < sites.length; i++) {
      innovations[i] = Math.hypot(1, ratios[i]) * random.nextGaussian();
      for (int member = 0; member < members; member++) {
        predicted[member][i] = ratios[i] * anomalies[member][sites[i]];
      }
    }
    return new SampleProblem(
        geometry,
        halfWidth,
        anomalies,
        new LocalObservations(geometry.places(sites), predicted, innovations),
        centred(members, sites.length, 0, random));
  }

  /** A ring with every so many components observed, all equally precisely. */
  static SampleProblem ring(int size, double halfWidth, int members, int every, double ratio) {
    int[] sites = new int[size / every];
    Arrays.setAll(sites, i -> i * every);
    double[] ratios = new double[sites.length];
    Arrays.fill(ratios, ratio);
    return draw(Geometry.ring(size), halfWidth, members, sites, ratios, new Random(3));
  }

  private static double[][] centred(int members, int size, double correlation, Random random) {
    double[][] values = new double[members][size];
    double[] means = new double[size];
    for (double[] member : values) {
      double value = random.nextGaussian();
      for (int i = 0; i < size; i++) {
        value =
            correlation * value + Math.sqrt(1 - correlation * correlation) * random.nextGaussian();
        member[i] = value;
        means[i] += value / members;
      }
    }
    for (double[] member : values) {
      Arrays.setAll(member, i -> member[i] - means[i]);
    }
    return values;
  }

  LocalUpdate solve(boolean perturbed) {
    return solve(perturbed, 0, geometry.size());
  }

  LocalUpdate solve(boolean perturbed, int from, int to) {
    double[][] range = new double[anomalies.length][];
    Arrays.setAll(range, member -> Arrays.copyOfRange(anomalies[member], from, to));
    LetkfWeights analysis = new LetkfWeights(geometry, halfWidth, from, range, observations);
    return perturbed ? analysis.perturbed(perturbations) : analysis.squareRoot();
  }
}
