package org.spindrift.settings;

import java.text.Normalizer;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a unit as CF files and people write one: m s-1, m/s, m.s^-1, metres per second, W/(m² K).
 * UDUNITS for Java is not on Maven Central, and the libraries that are read only their own symbols.
 */
final class UnitParser {
  /** Bounds the time, and the depth of brackets. */
  private static final int MAX_LENGTH = 80;

  private static final int MAX_POWER = 12;

  /** No other number is a factor, since a heading such as "T (10 cm)" gives a depth. */
  private static final Pattern POWER_OF_TEN =
      Pattern.compile("(?:1(?:\\.0*)?[eE]|10\\^|10(?=-))([+-]?[0-9]{1,2})(?![0-9.])");

  private static final Pattern ONE = Pattern.compile("1(?:\\.0*)?(?=$| ?/)");
  private static final Pattern WORD = Pattern.compile("[A-Za-z]+|[%‰]");
  private static final Pattern POWER = Pattern.compile("\\^?([+-]?[0-9])(?![0-9])");
  private static final Pattern PRODUCT = Pattern.compile(" ?[.*·⋅] ?| |");
  private static final Pattern QUOTIENT = Pattern.compile(" ?/ ?");
  private static final Pattern OPEN = Pattern.compile("\\( ?");
  private static final Pattern CLOSE = Pattern.compile(" ?\\)");

  /** Each pattern and its replacement, which in turn bring other spellings to that of UDUNITS. */
  private static final String[][] SPELLINGS = {
    {"[\\s_]+", " "},
    {"^ | $", ""},
    {"[−–]", "-"},
    {"\\*\\*", "^"},
    {"\\^[({]([+-]?[0-9]+)[)}]", "^$1"},
    {"μ", "u"},
    {"Â?°|(?i)\\bdegrees?|\\bdegs\\b", "deg"},
    {"(?i)\\bdeg\\.? ?([CKF])(?:elsius|entigrade|elvin|ahrenheit)?\\b", "deg$1"},
    {"(?i)^deg ?(?:true|north|east|[TNE])$", "deg"},
    {"(?i) per ", "/"},
    {"(?i)^per ", "1/"},
    {"/S$", "/s"},
    {"(?i)\\b(?:square|sq) ([a-z]+)", "$1^2"},
    {"(?i)\\b(?:cubic|cu) ([a-z]+)", "$1^3"},
    {"(?i)\\b(mm|in) Hg\\b", "$1Hg"},
    {"(?i)^(?:pss-?78|ppt)$", "psu"},
    {"^0\\.001$", "1e-3"},
    // In a file, ms-1 is metres per second.
    {"(?i)\\b([mck]?m)s(?=\\^?-)", "$1 s"}
  };

  private static final List<Pattern> PATTERNS =
      Stream.of(SPELLINGS).map(spelling -> Pattern.compile(spelling[0])).toList();

  private final String text;
  private int at;

  private UnitParser(String text) {
    this.text = text;
  }

  static Optional<Unit> parse(String written) {
    if (written.length() > MAX_LENGTH) {
      return Optional.empty();
    }
    // NFKC makes ℃ into °C and ² into 2, but would make these two marks into others.
    String marked = written.replaceAll("[º˚]", "°").replaceAll("(?<=10)(?=[⁰¹²³⁴-⁹⁻])", "^");
    String text = Normalizer.normalize(marked, Normalizer.Form.NFKC);
    for (int i = 0; i < SPELLINGS.length; i++) {
      text = PATTERNS.get(i).matcher(text).replaceAll(SPELLINGS[i][1]);
    }
    UnitParser parser = new UnitParser(text);
    return Optional.ofNullable(parser.product())
        .filter(unit -> parser.at == parser.text.length() && isSound(unit));
  }

  private static boolean isSound(Unit unit) {
    return unit.scale() > 1e-100
        && unit.scale() < 1e100
        && unit.powers().stream().allMatch(power -> power >= -MAX_POWER && power <= MAX_POWER);
  }

  /** A slash divides by the next factor alone, as in UDUNITS. */
  private @Nullable Unit product() {
    Unit unit = factor();
    while (unit != null && at < text.length() && !text.substring(at).strip().startsWith(")")) {
      int power = take(QUOTIENT) != null ? -1 : 1;
      if (power > 0) {
        take(PRODUCT);
      }
      Unit next = factor();
      unit = next == null ? null : unit.times(next, power);
    }
    return unit;
  }

  private @Nullable Unit factor() {
    Matcher number = take(POWER_OF_TEN);
    if (number != null) {
      return Unit.ONE.scaled(Double.parseDouble("1e" + number.group(1)));
    }
    if (take(ONE) != null) {
      return Unit.ONE;
    }
    if (take(OPEN) != null) {
      Unit inner = product();
      return inner == null || take(CLOSE) == null ? null : raised(inner);
    }
    Matcher word = take(WORD);
    return word == null ? null : named(word.group());
  }

  private @Nullable Unit named(String word) {
    Unit whole = UnitNames.find(word);
    if (whole != null) {
      return raised(whole);
    }
    // Two symbols with no space between them, as in Wm-2. Without the power it may be any word.
    boolean isDivided = text.startsWith("-", at) || text.startsWith("^-", at);
    for (int cut = word.length() - 1; isDivided && cut > 0; cut--) {
      Unit first = UnitNames.find(word.substring(0, cut));
      Unit second = UnitNames.find(word.substring(cut));
      if (first != null && second != null) {
        Unit last = raised(second);
        return last == null ? null : first.times(last, 1);
      }
    }
    return null;
  }

  private @Nullable Unit raised(Unit unit) {
    Matcher power = take(POWER);
    Unit raised = power == null ? unit : Unit.ONE.times(unit, Integer.parseInt(power.group(1)));
    return isSound(raised) ? raised : null;
  }

  private @Nullable Matcher take(Pattern pattern) {
    Matcher match = pattern.matcher(text).region(at, text.length());
    if (!match.lookingAt()) {
      return null;
    }
    at = match.end();
    return match;
  }
}
