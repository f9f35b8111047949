package dealsmith.core.market;

import static org.assertj.core.api.Assertions.assertThat;

import dealsmith.testing.Markets;
import java.util.List;
import org.junit.jupiter.api.Test;

class OwnersTest {
  /** A's first three bids share a level. B's deal takes the auction that holds the lowest. */
  @Test
  void whatIsUnsoldIsSummedWithItsOwnLowestBid() {
    AuctionBlock block =
        Markets.block(new double[][] {{5.0002, 0}, {5.0001, 0}, {5, 9}, {2, 1}}, 2);
    Owners owners = Owners.none(block);
    owners.take(block.column(1), PriceLevel.of(9), 0);
    BidHistogram unsold = owners.unsoldBids(block.column(0), 1, 2);
    assertThat(List.of(unsold.weight(0), unsold.total(0), unsold.lowest(0)))
        .containsExactly(2.0, 5.0002 + 5.0001, 5.0001);
    assertThat(List.of(unsold.weight(1), unsold.lowest(1))).containsExactly(1.0, 2.0);
  }
}
