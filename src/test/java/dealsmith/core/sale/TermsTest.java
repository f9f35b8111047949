package dealsmith.core.sale;

import static org.assertj.core.api.Assertions.assertThat;

import dealsmith.core.market.Threshold;
import dealsmith.core.policy.Deal;
import dealsmith.core.policy.UnitPolicy;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TermsTest {
  @ParameterizedTest
  @CsvSource({
    "0.05, 1.19, 23, 1.25",
    "0.05, 1.15, 23, 1.25",
    "0.01, 0.29, 29, 0.31",
    "20, 59, 2, 80"
  })
  void pricesAreMultiplesOfAnyStep(double size, double amount, long steps, double twoHigher) {
    PriceStep step = PriceStep.of(size);
    assertThat(step.under(amount)).isEqualTo(steps);
    assertThat(step.moved(amount, 2)).isEqualTo(twoHigher);
  }

  @Test
  void eachBuyerPaysForItsOwnPurchases() {
    List<Purchase> bought = List.of(purchase(0, 2, 3), purchase(1, 5, 7), purchase(0, 1, 4));
    assertThat(Purchase.paymentBy(0, bought)).isEqualTo(2 * 3 + 4);
    assertThat(Purchase.paymentBy(1, bought)).isEqualTo(5 * 7);
    assertThat(UnitPolicy.of(Purchase.deals(bought)).holders()).containsExactly(0, 1);
  }

  @Test
  void aMinimumBindsUnlessMoreIsBought() {
    Deal deal = new Deal(0, 1, 0.3);
    assertThat(List.of(deal.binds(0.1 + 0.2), deal.binds(0.31))).containsExactly(true, false);
  }

  @Test
  void withoutMinimumsTheEarlierOfTwoEqualPricesStands() {
    UnitPolicy deals =
        UnitPolicy.of(List.of(new Deal(0, 2, 0.1), new Deal(1, 3, 0.1), new Deal(0, 2, 0.1)));
    assertThat(deals.withoutMinimums().deals())
        .containsExactly(new Deal(0, 2, 0), new Deal(1, 3, 0));
  }

  private static Purchase purchase(int buyer, double price, double impressions) {
    return new Purchase(new Deal(buyer, price, 0), Threshold.nothing(buyer), 100, impressions, 0);
  }
}
