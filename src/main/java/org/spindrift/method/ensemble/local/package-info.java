/**
 * The local ensemble analysis of one range of components.
 *
 * <p>At one component, x holds the members' anomalies. S holds a row per observation in reach: its
 * whitened predicted anomalies times sqrt(weight / (N - 1)). With the innovations d scaled
 * likewise, the mean moves by x'(I + S'S)^-1 S'd, and the square-root update turns the anomalies
 * into (I + S'S)^(-1/2) x.
 *
 * <p>Components are taken in batches. Each is a lane: one index into arrays that run across the
 * batch, which is the only form of loop that the JDK 17 compiler vectorises.
 *
 * <p>Problems with columns, levels or static members go through {@code DomainAnalysis} instead,
 * which forms a transform for each domain and applies it as a matrix product.
 */
@NullMarked
package org.spindrift.method.ensemble.local;

import org.jspecify.annotations.NullMarked;
