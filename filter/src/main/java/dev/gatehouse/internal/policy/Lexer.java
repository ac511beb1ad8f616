package dev.gatehouse.internal.policy;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Cuts a rule into lexemes. */
final class Lexer {
  enum Kind {
    WORD,
    QUOTED,
    /** {@code /body/flags::regex}, whose text ends with the flags. */
    REGEX,
    /** A keyword in upper case, or punctuation. */
    SYMBOL,
    END
  }

  record Lexeme(Kind kind, String text, int index) {
    boolean is(String symbol) {
      return kind == Kind.SYMBOL && text.equals(symbol);
    }

    boolean isText() {
      return kind == Kind.WORD || kind == Kind.QUOTED;
    }

    RuleSyntaxException isNot(String expected) {
      String found = kind == Kind.END ? "the end of the rule" : "'" + text + "'";
      return new RuleSyntaxException(index, "expected " + expected + ", but found " + found);
    }
  }

  private static final Set<String> KEYWORDS =
      Set.of(
          "can",
          "not",
          "if",
          "when",
          "where",
          "and",
          "or",
          "in",
          "to",
          "all",
          "everything",
          "anything");
  private static final Pattern REGEX_MARK = Pattern.compile("(?i)::regexp?\\b");

  private final String rule;
  private final List<Lexeme> lexemes = new ArrayList<>();
  private int at;

  private Lexer(String rule) {
    this.rule = rule;
  }

  /** Returns the lexemes, of which the last is {@link Kind#END}. */
  static List<Lexeme> read(String rule) {
    Lexer lexer = new Lexer(rule);
    while (lexer.at < rule.length()) {
      lexer.next();
    }
    lexer.add(Kind.END, "", rule.length());
    return lexer.lexemes;
  }

  private void next() {
    char c = rule.charAt(at);
    if (isSpace(c)) {
      at++;
    } else if (c == ',' || c == '(' || c == ')') {
      add(Kind.SYMBOL, String.valueOf(c), at + 1);
    } else if (rule.startsWith("::", at)) {
      add(Kind.SYMBOL, "::", at + 2);
    } else if (c == '"') {
      quoted();
    } else if (c != '/' || !regex()) {
      word();
    }
  }

  /** Escapes stay as they were written, which is how Mahi's clients read them. */
  private void quoted() {
    int end = at + 1;
    while (end < rule.length() && rule.charAt(end) != '"') {
      end += rule.charAt(end) == '\\' ? 2 : 1;
    }
    if (end >= rule.length()) {
      throw new RuleSyntaxException(at, "this quote is never closed");
    }
    add(Kind.QUOTED, rule.substring(at + 1, end), end + 1);
  }

  /** Only its mark, or a LIKE before it, tells a regular expression from a path. */
  private boolean regex() {
    int end = Regex.endOfLiteral(rule, at);
    if (end < 0) {
      return false;
    }
    Matcher mark = REGEX_MARK.matcher(rule).region(end, rule.length());
    if (mark.lookingAt()) {
      add(Kind.REGEX, rule.substring(at, end), mark.end());
      return true;
    }
    if (followsLike() && endsWord(end)) {
      add(Kind.WORD, rule.substring(at, end), end);
      return true;
    }
    return false;
  }

  private boolean followsLike() {
    return lexemes.stream().anyMatch(seen -> seen.is("IF") || seen.is("WHEN") || seen.is("WHERE"))
        && lexemes.get(lexemes.size() - 1).text().equalsIgnoreCase("like");
  }

  private void word() {
    int end = at;
    while (!endsWord(end)) {
      end++;
    }
    String word = rule.substring(at, end);
    if (KEYWORDS.contains(word.toLowerCase(Locale.ROOT))) {
      add(Kind.SYMBOL, word.toUpperCase(Locale.ROOT), end);
    } else {
      add(Kind.WORD, word, end);
    }
  }

  private boolean endsWord(int index) {
    return index == rule.length()
        || isSpace(rule.charAt(index))
        || ",()".indexOf(rule.charAt(index)) >= 0
        || rule.startsWith("::", index);
  }

  /** Text that was pasted from a page often has no-break spaces. */
  private static boolean isSpace(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c);
  }

  private void add(Kind kind, String text, int end) {
    lexemes.add(new Lexeme(kind, text, at));
    at = end;
  }
}
