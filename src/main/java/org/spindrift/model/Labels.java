package org.spindrift.model;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.spindrift.math.formula.FormulaInputs;
import org.spindrift.math.formula.Operation;
import org.spindrift.math.formula.Scope;
import org.spindrift.math.formula.Vocabulary;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;
import org.spindrift.settings.TextValues;

/**
 * The names and units of a state's components, as a sequence of scalar or indexed variables.
 *
 * @param units one for each component, in place of its variable's; or none
 */
public record Labels(List<Variable> variables, List<String> units) implements Serializable {
  public Labels(List<Variable> variables) {
    this(variables, List.of());
  }

  /**
   * Consecutive components that share a name.
   *
   * @param isIndexed whether they are called name[0], name[1] and so on
   * @param unit empty where none is known
   * @param formula the key and the text of the user's formula for it, for messages; or empty
   */
  public record Variable(String name, int size, boolean isIndexed, String unit, String formula)
      implements Serializable {
    public Variable(String name, int size, boolean isIndexed, String unit) {
      this(name, size, isIndexed, unit, "");
    }
  }

  /** One component for each name. */
  public static Labels of(String... names) {
    return new Labels(Stream.of(names).map(name -> new Variable(name, 1, false, "")).toList());
  }

  /** A single x, or x[0], x[1] and so on. */
  public static Labels numbered(int dimension) {
    return new Labels(List.of(new Variable("x", dimension, dimension > 1, "")));
  }

  public Labels withUnits(Function<Variable, String> unit) {
    var changed =
        variables.stream()
            .map(v -> new Variable(v.name, v.size, v.isIndexed, unit.apply(v), v.formula));
    return new Labels(changed.toList());
  }

  /** Notes each variable's formula, from the section that has them by name. */
  public Labels withFormulas(Section formulas) {
    Function<String, String> source =
        name -> formulas.path(name) + " = " + TextValues.quoted(formulas.text(name));
    var changed =
        variables.stream()
            .map(v -> new Variable(v.name, v.size, v.isIndexed, v.unit, source.apply(v.name)));
    return new Labels(changed.toList());
  }

  /** The number of components. */
  int size() {
    return first(variables.size());
  }

  /** A key for each variable, for a section that goes by their names. */
  public List<Key> keys(String meaning) {
    return variables.stream().map(variable -> Key.required(variable.name, meaning)).toList();
  }

  /** The component at which a variable begins. */
  public int first(int variable) {
    return variables.stream().limit(variable).mapToInt(Variable::size).sum();
  }

  public String name(int component) {
    int index = variableOf(component);
    Variable variable = variables.get(index);
    return variable.name + (variable.isIndexed ? "[" + (component - first(index)) + "]" : "");
  }

  public String unit(int component) {
    return component < units.size()
        ? units.get(component)
        : variables.get(variableOf(component)).unit;
  }

  private int variableOf(int component) {
    int index = 0;
    for (int remaining = component; remaining >= variables.get(index).size; index++) {
      remaining -= variables.get(index).size;
    }
    return index;
  }

  /** The variables as names that formulas can use. The map may be changed. */
  public Map<String, Scope.Symbol> symbols() {
    Map<String, Scope.Symbol> symbols = new LinkedHashMap<>();
    int first = 0;
    for (Variable each : variables) {
      symbols.put(each.name, new Scope.Symbol(Operation.STATE, first, each.size, each.isIndexed));
      first += each.size;
    }
    return symbols;
  }

  /** These names alone, for the formulas of a sensor. On a ring, indices wrap around. */
  public Vocabulary vocabulary(boolean isRing, Section sensor) {
    Optional<Variable> indexed = variables.stream().filter(Variable::isIndexed).findFirst();
    int points = indexed.map(Variable::size).orElse(size());
    Scope scope = new Scope(symbols(), Map.of(), points, isRing);
    return new Vocabulary(scope, FormulaInputs.NONE, sensor);
  }
}
