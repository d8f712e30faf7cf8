package org.spindrift.math.formula;

import java.io.Serializable;
import java.util.Arrays;

/** One operation. Its operands a, b and c are the numbers of earlier nodes, or −1. */
record Node(Operation op, int a, int b, int c, double number, ArrayIndex place)
    implements Serializable {
  static Node leaf(Operation op, ArrayIndex place) {
    return new Node(op, -1, -1, -1, 0, place);
  }

  int[] operands() {
    return Arrays.copyOf(new int[] {a, b, c}, op.arity());
  }
}
