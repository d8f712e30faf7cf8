package org.spindrift.method.ensemble.local;

/**
 * The static members of a hybrid covariance (1 − weight) P + weight B (Hamill and Snyder 2000).
 *
 * @param anomalies about their own mean, [member][component]
 * @param predicted their whitened predicted anomalies, [member][observation]
 */
public record HybridCovariance(double weight, double[][] anomalies, double[][] predicted) {}
