package org.spindrift.math.formula;

import java.io.Serializable;
import java.util.Arrays;

/** One operation. Its operands a, b and c are the numbers of earlier nodes, or −1. */
record ExpressionNode(Operation op, int a, int b, int c, double number, ArrayIndex element)
    implements Serializable {
  static ExpressionNode leaf(Operation op, ArrayIndex element) {
    return new ExpressionNode(op, -1, -1, -1, 0, element);
  }

  int[] operands() {
    return Arrays.copyOf(new int[] {a, b, c}, op.arity());
  }
}
