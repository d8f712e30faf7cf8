package org.spindrift.math.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.spindrift.math.formula.Equations.Task;

/** Stores the value of a node in the {@link KernelArguments}. */
record Assignment(Target target, ArrayIndex element, int node) {
  /** Sets an element of {@code values}, adds to one, or sets one of the {@code rows}. */
  enum Target {
    VALUE,
    SUM,
    ROW
  }

  /** Adds a formula to a graph, and lists what a task stores for the formula of this element. */
  static List<Assignment> of(
      Task task, ExpressionGraph graph, Formula formula, ArrayIndex element) {
    int value = graph.insert(formula, task == Task.MEMBERS ? Operation.MEMBER : Operation.STATE);
    if (task == Task.SLOPES || task == Task.ADJOINT) {
      List<Assignment> all = new ArrayList<>();
      for (Map.Entry<ArrayIndex, Integer> slope : Derivatives.of(graph, value).entrySet()) {
        if (task == Task.SLOPES) {
          ArrayIndex place = ArrayIndex.fixed(formula.reads().indexOf(slope.getKey()));
          all.add(new Assignment(Target.VALUE, place, slope.getValue()));
        } else {
          int weight = graph.leaf(Operation.WEIGHT, element);
          int term = graph.apply(Operation.MULTIPLY, slope.getValue(), weight);
          all.add(new Assignment(Target.SUM, slope.getKey(), term));
        }
      }
      return all;
    }
    int stored = task == Task.TANGENT ? Derivatives.tangent(graph, value) : value;
    return List.of(new Assignment(task == Task.STATE ? Target.VALUE : Target.ROW, element, stored));
  }
}
