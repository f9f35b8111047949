package dealsmith.core.market;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AuctionBlockTest {
  /** One top buyer, one guest, and two others. */
  private static AuctionBlock block() {
    BlockBuilder builder = new BlockBuilder(1, 1, true);
    for (int auction = 0; auction < 3; auction++) {
      for (int buyer = 0; buyer < 4; buyer++) {
        builder.add(buyer, 10 * auction + 4 - buyer, auction);
      }
      builder.endAuction(0.5);
    }
    return builder.build();
  }

  @Test
  void aGuestKeepsItsNumberButBidsAmongTheOthers() {
    AuctionBlock block = block();
    assertThat(IntStream.range(0, 4).map(block::number)).containsExactly(0, 1, 2, 2);
    assertThat(IntStream.range(0, 4).map(block::buyer)).containsExactly(0, 1, 1, 1);
    assertThat(List.of(block.bids(), block.buyers())).containsExactly(12, 1);
  }

  @ParameterizedTest
  @CsvSource({"8, 2", "9, 3", "12, 3", "5, 2", "1, 1"})
  void theHeadHoldsWholeAuctions(int bids, int auctions) {
    AuctionBlock head = block().head(bids);
    assertThat(List.of(head.auctions(), head.bids())).containsExactly(auctions, 4 * auctions);
    assertThat(head.floor(head.bids() - 1)).isEqualTo(auctions - 1);
    assertThat(head.highest(auctions - 1)).isEqualTo(10 * auctions - 6);
  }

  @ParameterizedTest
  @CsvSource({"0.1, 9", "0.25, 9", "0.5, 5", "0.6, 3", "1, 1"})
  void aQuantileCountsOnlyBidsAboveZero(double share, double bid) {
    assertThat(BidHistogram.of(new double[] {0, 0, 1, 3, 5, 9}).upperQuantile(share))
        .isEqualTo(bid);
  }
}
