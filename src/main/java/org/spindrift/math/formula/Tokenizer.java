package org.spindrift.math.formula;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;

/** Splits the text of a formula into names, numbers and operators. */
final class Tokenizer {
  static final int MAX_LENGTH = 10_000;
  static final String NAME = "[\\p{L}_][\\p{L}_0-9]*+";
  private static final String NUMBER = "([0-9]++\\.?+[0-9]*+|\\.[0-9]++)([eE][+-]?+[0-9]++)?+";

  /** Matches anywhere, since any other character is a token, and so is the end of the text. */
  private static final Pattern TOKEN =
      Pattern.compile(
          "(?s)[\\p{javaWhitespace}\\p{javaSpaceChar}]*+"
              + "((?<name>%s)|(?<number>%s)|[<>=!]=|\\*\\*|.|)".formatted(NAME, NUMBER));

  private final Matcher token;
  private final String definition;

  Tokenizer(String text, String definition) {
    this.definition = definition;
    require(
        text.length() <= MAX_LENGTH,
        MAX_LENGTH,
        "a formula may be no longer than this; shorten it");
    token = TOKEN.matcher(text);
    token.lookingAt();
  }

  /** The current token, which is empty at the end. */
  String peek() {
    return token.group(1);
  }

  int position() {
    return token.start(1);
  }

  boolean isName() {
    return token.group("name") != null;
  }

  boolean isNumber() {
    return token.group("number") != null;
  }

  /** Returns the current token and advances. */
  String next() {
    String taken = peek();
    token.region(token.end(), token.regionEnd()).lookingAt();
    return taken;
  }

  boolean accept(String sign) {
    boolean matches = peek().equals(sign);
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
        switch (peek()) {
          case "**" -> "write a power with ^";
          case "=" -> "give only the right-hand side, and compare with ==";
          case "%" -> "write mod(a, b)";
          case "&", "|" -> "multiply conditions for 'and', and take their max for 'or'";
          case "<", "<=", ">", ">=", "==", "!=" -> "write a range as (a < x) * (x < b)";
          case "," -> "write decimals with a point";
          case ")" -> "remove it, or add its '('";
          case "" -> "add it";
          default ->
              isName() || isNumber() || peek().equals("(")
                  ? "write a product with *"
                  : "the operators are + - * / ^ < <= > >= == !=";
        };
    throw unexpected(sign.isEmpty() ? "an operator" : "an operator or '" + sign + "'", fix);
  }

  FormulaException unexpected(String wanted, String fix) {
    return error(position(), "expected %s, not %s; %s", wanted, quote(peek()), fix);
  }

  void require(boolean condition, int position, String problem, Object... arguments) {
    if (!condition) {
      throw error(position, problem, arguments);
    }
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation's library is not a dependency.
  FormulaException error(int position, String problem, Object... arguments) {
    return new FormulaException(definition, position, problem.formatted(arguments));
  }

  /** Quotes a token for a message. Unusual characters are given by code, since many look alike. */
  static String quote(String token) {
    if (token.isEmpty()) {
      return "the end";
    }
    int first = token.codePointAt(0);
    if (!Character.isLetter(first) && (first < ' ' || first > '~')) {
      return "the character U+%04X".formatted(first);
    }
    return "'" + StringUtils.abbreviate(token, 64) + "'";
  }
}
