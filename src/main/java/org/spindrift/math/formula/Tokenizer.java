package org.spindrift.math.formula;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits the text of a formula into names, numbers and operators. */
final class Tokenizer {
  static final int MAX_LENGTH = 10_000;
  private static final Pattern NUMBER =
      Pattern.compile("([0-9]++\\.?+[0-9]*+|\\.[0-9]++)([eE][+-]?+[0-9]++)?+");
  private static final List<String> TWO_CHARACTER_SIGNS = List.of("<=", ">=", "==", "!=", "**");

  private final String text;
  private final String definition;
  private int start;
  private String token = "";

  Tokenizer(String text, String definition) {
    this.text = text;
    this.definition = definition;
    if (text.length() > MAX_LENGTH) {
      throw error(MAX_LENGTH, "a formula may be no longer than this; shorten it");
    }
    next();
  }

  static boolean beginsName(char c) {
    return Character.isLetter(c) || c == '_';
  }

  static boolean continuesName(char c) {
    return beginsName(c) || (c >= '0' && c <= '9');
  }

  /** The current token, which is empty at the end. */
  String peek() {
    return token;
  }

  int position() {
    return start;
  }

  boolean isName() {
    return !token.isEmpty() && beginsName(token.charAt(0));
  }

  boolean isNumber() {
    return NUMBER.matcher(token).matches();
  }

  /** Returns the current token and advances. */
  String next() {
    String taken = token;
    start += taken.length();
    while (start < text.length()
        && (Character.isWhitespace(text.charAt(start))
            || Character.isSpaceChar(text.charAt(start)))) {
      start++;
    }
    token = text.substring(start, end());
    return taken;
  }

  private int end() {
    int end = start;
    if (start == text.length()) {
      return end;
    }
    if (beginsName(text.charAt(start))) {
      while (end < text.length() && continuesName(text.charAt(end))) {
        end++;
      }
      return end;
    }
    Matcher number = NUMBER.matcher(text).region(start, text.length());
    if (number.lookingAt()) {
      return number.end();
    }
    return start
        + (TWO_CHARACTER_SIGNS.stream().anyMatch(pair -> text.startsWith(pair, start)) ? 2 : 1);
  }

  boolean accept(String sign) {
    boolean matches = token.equals(sign);
    if (matches) {
      next();
    }
    return matches;
  }

  /** Consumes the token that must follow an expression; the empty one is the end of the text. */
  void expectEnd(String sign) {
    if (accept(sign)) {
      return;
    }
    String fix =
        switch (token) {
          case "**" -> "write a power with ^";
          case "=" -> "give only the right-hand side, and compare with ==";
          case "%" -> "write mod(a, b)";
          case "&", "|" -> "multiply conditions for 'and', and take their max for 'or'";
          case "<", "<=", ">", ">=", "==", "!=" -> "write a range as (a < x) * (x < b)";
          case "," -> "write decimals with a point";
          case ")" -> "remove it, or add its '('";
          case "" -> "add it";
          default ->
              isName() || isNumber() || token.equals("(")
                  ? "write a product with *"
                  : "the operators are + - * / ^ < <= > >= == !=";
        };
    throw unexpected(sign.isEmpty() ? "an operator" : "an operator or '" + sign + "'", fix);
  }

  FormulaException unexpected(String wanted, String fix) {
    return error(start, "expected %s, not %s; %s".formatted(wanted, quote(token), fix));
  }

  FormulaException error(int position, String problem) {
    return new FormulaException(definition, position, problem);
  }

  /** Quotes a token for a message. Unusual characters are given by code, since many look alike. */
  static String quote(String token) {
    if (token.isEmpty()) {
      return "the end";
    }
    char first = token.charAt(0);
    if (!beginsName(first) && (first < ' ' || first > '~')) {
      return "the character U+%04X".formatted((int) first);
    }
    return "'" + (token.length() > 64 ? token.substring(0, 61) + "..." : token) + "'";
  }
}
