package dealsmith.job.inspect;

import java.util.Map;

/** The range in which a log's median CPM can lie, in its own currency. */
record PlausibleCpm(double lowest, double highest) {
  private static final PlausibleCpm DOLLARS = new PlausibleCpm(0.005, 500);

  /** The power of ten nearest to a dollar's worth of each currency, where that is not 1. */
  private static final Map<Integer, String> PER_DOLLAR =
      Map.of(
          10,
          "AED BOB BRL BWP CNH CNY CZK DKK GHS GTQ HKD HNL ILS MAD MDL MOP MXN MYR NAD NOK PEN"
              + " PLN QAR RON SAR SEK TTD ZAR",
          100,
          "AFN ALL BDT DOP DZD EGP ETB INR ISK JMD JPY KES KGS LKR MKD MUR MZN NIO NPR PHP PKR"
              + " RSD RUB THB TRY TWD UAH UYU VES",
          1000,
          "AMD AOA ARS CDF CLP CRC HUF IQD KRW KZT MMK MWK NGN RWF TZS XAF XOF",
          10_000,
          "COP GNF IDR KHR LAK MGA MNT PYG SYP UGX UZS VND",
          100_000,
          "IRR LBP");

  static PlausibleCpm in(String currency) {
    int units =
        PER_DOLLAR.entrySet().stream()
            .filter(group -> (" " + group.getValue() + " ").contains(" " + currency + " "))
            .mapToInt(Map.Entry::getKey)
            .findAny()
            .orElse(1);
    return new PlausibleCpm(units * DOLLARS.lowest, units * DOLLARS.highest);
  }

  /** Whether a CPM is between half a cent and 20 dollars, or about that in another currency. */
  boolean isEveryday(double cpm) {
    return cpm >= lowest && cpm <= highest / 25;
  }
}
