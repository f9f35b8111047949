package dealsmith.io.input.cursor;

import java.math.BigDecimal;
import java.util.regex.Pattern;

/** Undoes what a floating-point column does to a whole number on its way back to text. */
final class WholeNumberIds {
  private static final Pattern POINT_ZERO = Pattern.compile("-?(0|[1-9]\\d*)\\.0");

  /** How the JVM prints a double from ten million up, as far as it holds every digit. */
  private static final Pattern EXPONENT = Pattern.compile("[1-9]\\.\\d{1,15}E([7-9]|1[0-5])");

  private WholeNumberIds() {}

  /** Gives 1000 for {@code 1000.0}, 12345678 for {@code 1.2345678E7}, and other text as it is. */
  static String plain(String text) {
    int length = text.length();
    return length > 2 && (text.charAt(length - 2) == '.' || text.charAt(1) == '.')
        ? whole(text)
        : text;
  }

  private static String whole(String text) {
    if (POINT_ZERO.matcher(text).matches()) {
      return text.substring(0, text.length() - 2);
    }
    return EXPONENT.matcher(text).matches()
        ? new BigDecimal(text).stripTrailingZeros().toPlainString()
        : text;
  }
}
