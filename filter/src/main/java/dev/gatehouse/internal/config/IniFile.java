package dev.gatehouse.internal.config;

import static dev.gatehouse.internal.text.Checks.require;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Properties;
import java.util.StringJoiner;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads an INI or properties file into entries that remember their line, for error messages. */
public final class IniFile {
  private static final Pattern SECTION = Pattern.compile("\\[\\s*(.*?)\\s*]\\s*([#;].*)?");
  private static final Pattern ASSIGNMENT =
      Pattern.compile("([^=:]+?)\\s*[=:]\\s*(.*)", Pattern.DOTALL);
  private static final Pattern COMMENT = Pattern.compile("(?U)\\s[#;]|^[#;](\\s|$)");
  private static final Pattern QUOTED = Pattern.compile("(?s)[\"'\u201C\u2018].*[\"'\u201D\u2019]");
  private static final Pattern STARTS_WITH_KEY = Pattern.compile("(set\\s+)?[^\\s=:]+\\s*[=:].*");

  /**
   * One {@code key = value}.
   *
   * @param section in lower case; empty before the first heading
   */
  public record Entry(String file, int line, String section, String key, String value) {
    public IllegalArgumentException complaint(String cause) {
      return IniFile.complaint(file, line, cause);
    }

    /**
     * Swift and AWS's tools keep a comment or quotes in the value, and other readers drop them, so
     * neither reading is safe. Throws {@link IllegalArgumentException} with a clause.
     */
    public void requireBareValue() {
      require(
          !COMMENT.matcher(value).find(),
          "the value seems to have a comment; put that on a line of its own");
      require(
          !QUOTED.matcher(value).matches(),
          "the value is in quotes, which would count as part of it; remove them");
    }

    /** Leaves out the value, which may be a secret. */
    @Override
    public String toString() {
      return key;
    }
  }

  private IniFile() {}

  /**
   * Reads a file. Backslashes are escapes only if its name ends in {@code .properties}.
   *
   * @param multiline which keys may continue on indented lines; a stray line must not become part
   *     of a key
   */
  public static List<Entry> read(Path file, Predicate<String> multiline) {
    return parse(file.toString(), TextFile.read(file), multiline);
  }

  /** Like {@link #read}, for text that {@code file} names in complaints. */
  public static List<Entry> parse(String file, String text, Predicate<String> multiline) {
    boolean properties = file.toLowerCase(Locale.ROOT).endsWith(".properties");
    List<String> lines = text.lines().toList();
    List<Entry> entries = new ArrayList<>();
    String section = "";
    int next = 0;
    while (next < lines.size()) {
      String line = trim(lines.get(next++));
      int number = next;
      Matcher heading = SECTION.matcher(line);
      if (isComment(line)) {
        continue;
      }
      if (heading.matches()) {
        section = trim(heading.group(1)).toLowerCase(Locale.ROOT);
        continue;
      }
      while (properties && endsInEscape(line) && next < lines.size()) {
        line = line.substring(0, line.length() - 1) + trim(lines.get(next++));
      }
      Matcher assignment = ASSIGNMENT.matcher(line);
      if (!assignment.matches()) {
        throw complaint(file, number, "expected name = value");
      }
      String key = trim(assignment.group(1));
      StringJoiner value = new StringJoiner("\n").add(trim(assignment.group(2)));
      while (multiline.test(key) && next < lines.size() && isContinuation(lines.get(next))) {
        String more = trim(lines.get(next++));
        if (!isComment(more)) {
          value.add(more);
        }
      }
      Entry entry = new Entry(file, number, section, key, value.toString());
      entries.add(new Entry(file, number, section, key, unescape(entry, properties)));
    }
    return entries;
  }

  private static String trim(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && isSpace(text.charAt(start))) {
      start++;
    }
    while (start < end && isSpace(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(start, end);
  }

  /** Text that was pasted from a page brings no-break and zero-width spaces. */
  private static boolean isSpace(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == '\u200B';
  }

  private static boolean isComment(String line) {
    return line.isEmpty() || "#;!".indexOf(line.charAt(0)) >= 0;
  }

  private static boolean isContinuation(String line) {
    String text = trim(line);
    return isComment(text)
        || (isSpace(line.charAt(0))
            && !STARTS_WITH_KEY.matcher(text).matches()
            && !SECTION.matcher(text).matches());
  }

  private static boolean endsInEscape(String line) {
    return line.replace("\\\\", "").endsWith("\\");
  }

  private static String unescape(Entry entry, boolean properties) {
    if (!properties) {
      // Paste reads %% as one percent sign.
      return entry.section().startsWith("filter:")
          ? entry.value().replace("%%", "%")
          : entry.value();
    }
    try {
      Properties one = new Properties();
      one.load(new StringReader("value=" + entry.value().replace("\n", "\\n")));
      return one.getProperty("value", "");
    } catch (IOException | IllegalArgumentException e) {
      throw entry.complaint("the value has a broken backslash escape; write a backslash as two");
    }
  }

  private static IllegalArgumentException complaint(String file, int line, String cause) {
    return new IllegalArgumentException(file + ", line " + line + ": " + cause);
  }
}
