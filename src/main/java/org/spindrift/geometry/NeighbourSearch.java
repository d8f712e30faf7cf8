package org.spindrift.geometry;

import java.io.Serializable;

/** Finds the observations near a component without looking at the others. It is immutable. */
public interface NeighbourSearch extends Serializable {

  /**
   * Visits once each observation that is at most {@code radius} from the component. The order
   * depends only on the geometry, the places and these arguments.
   */
  void forEachWithin(int component, double radius, Visitor visitor);

  /** Receives the answer to a search. */
  interface Visitor {
    /** Takes an observation's number in the indexed list, and its distance from the component. */
    void visit(int observation, double distance);
  }
}
