package dealsmith.core.sale;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dealsmith.core.pass.Market;
import dealsmith.core.policy.Auction;
import dealsmith.core.policy.Bidders;
import dealsmith.core.policy.Deal;
import dealsmith.core.policy.UnitPolicy;
import dealsmith.testing.Markets;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A holds a deal at 7, and so takes the first two auctions. B wins the next two at the floor. */
class LedgerTest {
  private static final double[][] VALUES = {{10, 4}, {8, 9}, {1, 3}, {0, 2}, {6, 0}};
  private static final Market MARKET = Markets.halved(VALUES);
  private static final Auction FLOORED = Auction.today(2, Bidders.SECOND_PRICE).atLeast(1.5);
  private static final UnitPolicy DEAL = new UnitPolicy(List.of(new Deal(0, 7, 0)), FLOORED);

  @Test
  void aLedgerAddsTheAuctionToTheDeals() {
    Ledger outcome = Markets.replay(MARKET, DEAL);
    assertThat(List.of(outcome.revenue(), outcome.welfare())).containsExactly(14.0 + 3, 18.0 + 5);
    assertThat(List.of(outcome.surplus(0), outcome.surplus(1))).containsExactly(18.0 - 14, 5.0 - 3);
  }

  @Test
  void aLowerPriceDrawsTheLastAuctionToo() {
    Ledger cheaper =
        MARKET.await(here -> Sale.after(sold().purchases(), here, DEAL.repriced(0, 5)));
    assertThat(List.of(cheaper.revenue(), cheaper.surplus(0))).containsExactly(15.0 + 3, 24.0 - 15);
  }

  @Test
  void aHolderThatDeclinesWinsTheFirstAndTheLastAuction() {
    List<Purchase> bought = sold().purchases();
    assertThat(
            MARKET.<Double>await(
                here -> Sale.surplusInAuction(bought, here, UnitPolicy.of(FLOORED), 0)))
        .isEqualTo((10 - 4) + (6 - 1.5));
    assertThat(Sale.of(Markets.block(VALUES, 2), FLOORED).revenue()).isEqualTo(4 + 8 + 3 * 1.5);
  }

  /** At a shading of a half, the floor of 11 lifts A's bid of 10 and its bid of 6. */
  @Test
  void atFirstPriceItAlsoWinsWithBidsThatTheFloorLifts() {
    List<Purchase> bought = sold().purchases();
    Auction lifting = FLOORED.under(Bidders.firstPrice(0.5)).atLeast(11);
    double tiedWithB = (16 - 11) / 2.0;
    assertThat(
            MARKET.<Double>await(
                here -> Sale.surplusInAuction(bought, here, UnitPolicy.of(lifting), 0)))
        .isCloseTo((20 - 11) + tiedWithB + (12 - 11), within(1e-12));
  }

  private static Ledger sold() {
    return MARKET.await(here -> Sale.of(here, DEAL));
  }
}
