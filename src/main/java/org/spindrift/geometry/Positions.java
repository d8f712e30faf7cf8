package org.spindrift.geometry;

import java.io.Serializable;

/** Places components on axes along which no two are further apart than their distance. */
@FunctionalInterface
interface Positions extends Serializable {
  double coordinate(int component, int axis);
}
