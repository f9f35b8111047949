package dealsmith.io.input.cursor;

import java.math.BigDecimal;
import java.util.regex.Pattern;

/** Undoes what a floating-point or decimal column does to a whole number on its way to text. */
public final class WholeNumberIds {
  private static final Pattern POINT_ZEROS = Pattern.compile("-?(0|[1-9]\\d*)\\.0+");

  /** How the JVM prints a double from ten million up, as far as it holds every digit. */
  private static final Pattern EXPONENT = Pattern.compile("[1-9]\\.\\d{1,15}E([7-9]|1[0-5])");

  private WholeNumberIds() {}

  /** Gives 1000 for {@code 1000.00}, 12345678 for {@code 1.2345678E7}, and other text as it is. */
  public static String plain(String text) {
    int point = text.length() - 1;
    while (point > 0 && text.charAt(point) == '0') {
      point--;
    }
    if (point > 0 && text.charAt(point) == '.' && POINT_ZEROS.matcher(text).matches()) {
      return text.substring(0, point);
    }
    return text.length() > 2 && text.charAt(1) == '.' && EXPONENT.matcher(text).matches()
        ? new BigDecimal(text).stripTrailingZeros().toPlainString()
        : text;
  }
}
