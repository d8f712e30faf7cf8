package org.spindrift.math.formula;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.spindrift.settings.Spelling;

/**
 * Reads one formula by recursive descent. This is the whole grammar:
 *
 * <pre>
 * expression = sum [("&lt;" | "&lt;=" | "&gt;" | "&gt;=" | "==" | "!=") sum]
 * sum        = product {("+" | "-") product}
 * product    = factor {("*" | "/") factor}
 * factor     = ("+" | "-") factor | atom ["^" factor]
 * atom       = number | "(" expression ")" | name "(" expression {"," expression} ")"
 *            | name ["[" index "]"]
 * index      = whole | ("i" | "points") [("+" | "-") whole]
 * </pre>
 *
 * A named expression is read where it is used, with that index in place of its i.
 */
final class FormulaParser {
  /** The number of points is not given, but follows from the indexed names in the formula. */
  static final int ANY_RANGE = -1;

  /** With its derivatives, a formula of this size still fits in one Java method. */
  private static final int MAX_NODES = 500;

  private static final int MAX_DEPTH = 64;
  private static final int MAX_EXPANSIONS = 2_000;

  /** A definition is read once for each index, so short texts could otherwise take hours. */
  private static final int MAX_EXPANDED_LENGTH = 250_000;

  private static final int MAX_OFFSET = 100_000_000;
  private static final String INDEX_FORMS = "an index is like 3, i, i - 2 or points - 1";

  private final Scope scope;
  private final Map<String, Operation> functions;
  private final ExpressionGraph graph = new ExpressionGraph();
  private final Map<Expansion, Integer> expanded = new HashMap<>();
  private final Set<String> expanding = new HashSet<>();
  private int range;
  private int depth;
  private int expandedLength;
  private boolean hasIndex;
  private Tokenizer tokens = new Tokenizer("", "");
  private Index currentIndex = new Index(true, 0);

  private record Index(boolean isRelative, int offset) {}

  private record Expansion(String definition, Index index) {}

  FormulaParser(Scope scope, int range, Map<String, Operation> functions) {
    this.functions = functions;
    this.scope = scope;
    this.range = range;
  }

  Formula formula(String text) {
    int result = parseAll(new Tokenizer(text, ""), currentIndex);
    return graph.extract(result, range != ANY_RANGE ? range : hasIndex ? scope.points() : 0);
  }

  private int parseAll(Tokenizer text, Index index) {
    Tokenizer outerText = tokens;
    Index outerIndex = currentIndex;
    tokens = text;
    currentIndex = index;
    int result = expression();
    tokens.expectEnd("");
    tokens = outerText;
    currentIndex = outerIndex;
    return result;
  }

  private int expression() {
    int left = sum();
    if (!List.of("<", "<=", ">", ">=", "==", "!=").contains(tokens.peek())) {
      return left;
    }
    String sign = tokens.next();
    int right = sum();
    return switch (sign) {
      case "<" -> graph.apply(Operation.LESS, left, right);
      case ">" -> graph.apply(Operation.LESS, right, left);
      case "<=" -> graph.apply(Operation.AT_MOST, left, right);
      case ">=" -> graph.apply(Operation.AT_MOST, right, left);
      case "==" -> graph.apply(Operation.EQUAL, left, right);
      default ->
          graph.apply(
              Operation.SUBTRACT, graph.number(1), graph.apply(Operation.EQUAL, left, right));
    };
  }

  private int sum() {
    int sum = product();
    while (tokens.peek().equals("+") || tokens.peek().equals("-")) {
      Operation op = tokens.next().equals("+") ? Operation.ADD : Operation.SUBTRACT;
      sum = graph.apply(op, sum, product());
    }
    return sum;
  }

  private int product() {
    int product = factor();
    while (tokens.peek().equals("*") || tokens.peek().equals("/")) {
      Operation op = tokens.next().equals("*") ? Operation.MULTIPLY : Operation.DIVIDE;
      product = graph.apply(op, product, factor());
    }
    return product;
  }

  private int factor() {
    if (++depth > MAX_DEPTH) {
      throw tokens.error(tokens.position(), "is nested more than %d deep; flatten it", MAX_DEPTH);
    }
    int result;
    if (tokens.accept("-")) {
      result = graph.apply(Operation.NEGATE, factor());
    } else if (tokens.accept("+")) {
      result = factor();
    } else {
      int base = atom();
      result = tokens.accept("^") ? graph.power(base, factor()) : base;
    }
    tokens.require(
        graph.size() <= MAX_NODES && expanded.size() <= MAX_EXPANSIONS,
        tokens.position(),
        "has more than %d terms and operations, with its definitions; use indexed states, or type"
            + " = java",
        MAX_NODES);
    depth--;
    return result;
  }

  private int atom() {
    int position = tokens.position();
    if (tokens.accept("(")) {
      int inner = expression();
      tokens.expectEnd(")");
      return inner;
    }
    if (tokens.isNumber()) {
      double value = Double.parseDouble(tokens.next());
      tokens.require(
          Double.isFinite(value), position, "the number is too large; keep it under 1e308");
      return graph.number(value);
    }
    if (!tokens.isName()) {
      throw tokens.unexpected("a number, a name or '('", "complete the formula");
    }
    String name = tokens.next();
    return tokens.accept("(") ? call(name, position) : named(name, position);
  }

  private int call(String name, int position) {
    Operation op = functions.get(name);
    if (op == null) {
      String fix =
          scope.symbols().containsKey(name) || scope.definitions().containsKey(name)
              ? "write an index in [ ], and a product with *"
              : Spelling.advice(name.equals("ln") ? "log" : name, List.copyOf(functions.keySet()));
      throw tokens.error(position, "%s is not a function; %s", Tokenizer.quote(name), fix);
    }
    IntStream.Builder arguments = IntStream.builder();
    do {
      arguments.add(expression());
    } while (tokens.accept(","));
    tokens.expectEnd(")");
    int[] all = arguments.build().toArray();
    int arity = op.partials.size();
    String wanted = arity == 1 ? "1 argument" : arity + " arguments";
    tokens.require(all.length == arity, position, "%s takes %s, not %d", name, wanted, all.length);
    return graph.apply(op, all);
  }

  private int named(String name, int position) {
    Scope.Symbol symbol = scope.symbols().get(name);
    if (symbol != null) {
      return read(name, symbol, position);
    }
    String definition = scope.definitions().get(name);
    if (definition != null) {
      return expand(name, definition, position);
    }
    return switch (name) {
      case "t" -> graph.leaf(Operation.TIME, ArrayIndex.NONE);
      case "pi" -> graph.number(Math.PI);
      case "points" -> graph.number(scope.points());
      case "i" -> indexValue(position);
      default -> {
        List<String> known = new ArrayList<>(scope.symbols().keySet());
        known.addAll(scope.definitions().keySet());
        known.addAll(List.of("t", "pi"));
        String fix =
            functions.containsKey(name) ? "write " + name + "(...)" : Spelling.advice(name, known);
        throw tokens.error(position, "%s is not a known name; %s", Tokenizer.quote(name), fix);
      }
    };
  }

  private int read(String name, Scope.Symbol symbol, int position) {
    boolean isScalar = !symbol.isIndexed();
    if (!tokens.accept("[")) {
      tokens.require(isScalar, position, "%s needs an index; write %1$s[i] or %1$s[0]", name);
      return graph.leaf(symbol.source(), ArrayIndex.fixed(symbol.first()));
    }
    // A lone x is also x[i], so that a sensor's formula serves at every dimension.
    boolean isLone = symbol.source() == Operation.STATE && scope.points() == 1;
    tokens.require(!isScalar || isLone, position, "%s is one number; remove its index", name);
    int size = symbol.size();
    Index index = index(size);
    if (index.isRelative) {
      useIndex(position);
      String mismatch = "%s has %d entries, and i runs over %d; make them equal";
      tokens.require(range == ANY_RANGE || range == size, position, mismatch, name, size, range);
      range = size;
    }
    return graph.leaf(
        symbol.source(),
        ArrayIndex.of(symbol.first(), size, index.isRelative, index.offset, scope.wraps()));
  }

  private void useIndex(int position) {
    tokens.require(
        range != 0,
        position,
        "i has no value in the formula of a state without an index; use a number, as in [0]");
    hasIndex = true;
  }

  private int indexValue(int position) {
    int offset = currentIndex.offset;
    if (!currentIndex.isRelative) {
      return graph.number(scope.wraps() ? Math.floorMod(offset, scope.points()) : offset);
    }
    useIndex(position);
    if (scope.wraps() && offset != 0) {
      return graph.leaf(Operation.INDEX, ArrayIndex.of(0, scope.points(), true, offset, true));
    }
    int i = graph.leaf(Operation.INDEX, ArrayIndex.of(0, Integer.MAX_VALUE, true, 0, false));
    return offset == 0 ? i : graph.apply(Operation.ADD, i, graph.number(offset));
  }

  private Index index(int size) {
    int position = tokens.position();
    boolean isRelative = tokens.accept("i");
    long offset =
        isRelative
            ? currentIndex.offset + shift()
            : tokens.accept("points") ? scope.points() + shift() : wholeNumber();
    boolean fits = isRelative ? Math.abs(offset) <= MAX_OFFSET : offset >= 0 && offset < size;
    tokens.require(fits, position, "the index is out of range; use 0 to %d", size - 1);
    if (!tokens.accept("]")) {
      throw tokens.unexpected("']'", INDEX_FORMS);
    }
    return new Index(isRelative && currentIndex.isRelative, (int) offset);
  }

  private long shift() {
    return tokens.accept("+") ? wholeNumber() : tokens.accept("-") ? -wholeNumber() : 0;
  }

  private long wholeNumber() {
    if (!tokens.peek().matches("[0-9]{1,18}")) {
      throw tokens.unexpected("a whole number", INDEX_FORMS);
    }
    return Long.parseLong(tokens.next());
  }

  private int expand(String name, String text, int position) {
    Expansion expansion =
        new Expansion(name, tokens.accept("[") ? index(scope.points()) : currentIndex);
    Integer known = expanded.get(expansion);
    if (known != null) {
      return known;
    }
    tokens.require(
        expanding.add(name), position, "%s is defined by way of itself; break the circle", name);
    expandedLength += Math.min(text.length(), Tokenizer.MAX_LENGTH);
    tokens.require(
        expandedLength <= MAX_EXPANDED_LENGTH,
        position,
        "has more than %d characters, with its definitions; shorten them",
        MAX_EXPANDED_LENGTH);
    int result = parseAll(new Tokenizer(text, name), expansion.index);
    expanding.remove(name);
    expanded.put(expansion, result);
    return result;
  }
}
