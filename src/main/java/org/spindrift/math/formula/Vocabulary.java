package org.spindrift.math.formula;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import org.spindrift.settings.Section;

/** The names that an experiment's formulas may use, and the numbers behind them. */
public record Vocabulary(Scope scope, FormulaInputs inputs, Section definitions) {
  /** Adds state[i] for the whole state vector, unless that name is taken. */
  public Vocabulary withWholeState(int dimension) {
    Map<String, Scope.Symbol> symbols = new LinkedHashMap<>(scope.symbols());
    if (!scope.definitions().containsKey("state")) {
      symbols.putIfAbsent("state", new Scope.Symbol(Operation.STATE, 0, dimension, true));
    }
    Scope wider = new Scope(symbols, scope.definitions(), scope.points(), scope.wraps());
    return new Vocabulary(wider, inputs, definitions);
  }

  /**
   * Parses a key's formula. An error is reported at that key, or at the definition that has it.
   *
   * @param which the prefix of a message, if the key has several formulas
   */
  public Formula parse(
      Section section, String key, String which, Function<Scope, Formula> parsing) {
    try {
      return parsing.apply(scope);
    } catch (FormulaException e) {
      throw e.definition.isEmpty()
          ? section.error(key, which + e.getMessage())
          : definitions.error(e.definition, String.valueOf(e.getMessage()));
    }
  }
}
