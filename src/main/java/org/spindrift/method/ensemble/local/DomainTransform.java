package org.spindrift.method.ensemble.local;

/**
 * The analysis of one domain, as combinations of the anomalies of the members and of any static
 * members.
 *
 * @param weights a row for each of those; a column for each member's increment, and then one for
 *     the mean's
 * @param signal the degrees of freedom for signal
 */
record DomainTransform(double[][] weights, double signal) {}
