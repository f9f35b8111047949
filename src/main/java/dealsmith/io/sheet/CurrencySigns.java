package dealsmith.io.sheet;

import java.text.Normalizer;
import java.util.Currency;
import java.util.Locale;
import java.util.stream.Stream;

/** Which currencies a sign such as $ or € can stand for. */
public final class CurrencySigns {
  private CurrencySigns() {}

  /** Whether a sign or code is a way to write a currency, at home or abroad. */
  public static boolean canMean(String sign, String code) {
    return sign.equals(code)
        || Currency.getAvailableCurrencies().stream()
            .filter(currency -> currency.getCurrencyCode().equals(code))
            .flatMap(CurrencySigns::signsOf)
            .anyMatch(known -> narrow(known).equals(narrow(sign)));
  }

  private static Stream<String> signsOf(Currency currency) {
    Stream<Locale> atHome =
        Stream.of(Locale.getAvailableLocales())
            .filter(
                place ->
                    place.getCountry().length() == 2
                        && currency.getCurrencyCode().startsWith(place.getCountry()));
    return Stream.concat(Stream.of(Locale.US, Locale.UK, Locale.CANADA), atHome)
        .map(currency::getSymbol);
  }

  /** Japanese and Chinese text has full-width forms of the signs. */
  private static String narrow(String sign) {
    return Normalizer.normalize(sign, Normalizer.Form.NFKC);
  }
}
