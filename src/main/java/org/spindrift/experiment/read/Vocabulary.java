package org.spindrift.experiment.read;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import org.spindrift.math.formula.Formula;
import org.spindrift.math.formula.FormulaException;
import org.spindrift.math.formula.FormulaInputs;
import org.spindrift.math.formula.Operation;
import org.spindrift.math.formula.Scope;
import org.spindrift.model.Labels;
import org.spindrift.model.Model;
import org.spindrift.settings.Section;
import org.spindrift.settings.Spelling;

/** The names that an experiment's formulas may use, and the numbers behind them. */
record Vocabulary(Scope scope, FormulaInputs givens, Section definitions) {
  /** The components of any model, by their labels. */
  static Vocabulary of(Model model, boolean wraps, Section empty) {
    Map<String, Scope.Symbol> symbols = symbols(model.labels());
    int points =
        model.labels().variables().stream()
            .filter(Labels.Variable::isIndexed)
            .mapToInt(Labels.Variable::size)
            .findFirst()
            .orElse(model.dimension());
    return new Vocabulary(
        new Scope(symbols, Map.of(), points, wraps, Spelling::advice), FormulaInputs.NONE, empty);
  }

  static Map<String, Scope.Symbol> symbols(Labels labels) {
    Map<String, Scope.Symbol> symbols = new LinkedHashMap<>();
    int first = 0;
    for (Labels.Variable variable : labels.variables()) {
      symbols.put(
          variable.name(),
          new Scope.Symbol(Operation.STATE, first, variable.size(), variable.isIndexed()));
      first += variable.size();
    }
    return symbols;
  }

  /** With the whole state as one more indexed name, unless that name is taken. */
  Vocabulary withWholeState(int dimension) {
    Map<String, Scope.Symbol> symbols = new LinkedHashMap<>(scope.symbols());
    if (!scope.definitions().containsKey("state")) {
      symbols.putIfAbsent("state", new Scope.Symbol(Operation.STATE, 0, dimension, true));
    }
    return new Vocabulary(
        new Scope(symbols, scope.definitions(), scope.points(), scope.wraps(), scope.advice()),
        givens,
        definitions);
  }

  /**
   * Parses a formula of a key, and refuses a fault at the key in which it lies.
   *
   * @param which tells the formula from the key's others, or is empty
   */
  Formula parse(Section section, String key, String which, Function<Scope, Formula> parsing) {
    try {
      return parsing.apply(scope);
    } catch (FormulaException e) {
      throw e.definition().isEmpty()
          ? section.error(key, which + e.getMessage())
          : definitions.error(e.definition(), String.valueOf(e.getMessage()));
    }
  }
}
