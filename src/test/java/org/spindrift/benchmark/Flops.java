package org.spindrift.benchmark;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** The floating-point operations in one of a JMH benchmark's operations. A multiply-add is two. */
@Retention(RetentionPolicy.RUNTIME)
public @interface Flops {
  double value();
}
