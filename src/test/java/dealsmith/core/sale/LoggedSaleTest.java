package dealsmith.core.sale;

import static org.assertj.core.api.Assertions.assertThat;

import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.BlockBuilder;
import dealsmith.core.market.LoggedWins;
import dealsmith.core.policy.Bidders;
import org.junit.jupiter.api.Test;

class LoggedSaleTest {
  @Test
  void aLogsWinsGiveALedgerOfTheAuctionsThatItTellsOf() {
    BlockBuilder builder = new BlockBuilder(1);
    builder.add(0, 5, 0);
    builder.won(0, 5, 3);
    builder.endAuction(0.1);
    builder.add(0, 9, 0);
    builder.endAuction(0.2);
    builder.add(0, 1, 2);
    builder.won(LoggedWins.NOBODY, 0, 0);
    builder.endAuction(0.3);
    builder.add(7, 4, 0);
    builder.won(7, 4, 4);
    builder.endAuction(0.4);
    AuctionBlock block = builder.build();

    Ledger ledger = Sale.logged(block, Bidders.SECOND_PRICE);
    assertThat(ledger.auctions()).isEqualTo(3);
    assertThat(ledger.revenue()).isEqualTo(7);
    assertThat(ledger.surplus(0)).isEqualTo(2);
    assertThat(ledger.auctionPayment(block.others())).isEqualTo(4);
    assertThat(Sale.logged(block.head(2), Bidders.SECOND_PRICE).revenue()).isEqualTo(3);
  }
}
