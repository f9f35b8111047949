package dealsmith.core.market;

import static org.assertj.core.api.Assertions.assertThat;

import dealsmith.common.Lists;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BlockBuilderTest {
  @ParameterizedTest
  @CsvSource({
    // the bids from outside the top, each with its floor; those kept
    "9/0 8/0 7/0, 9 8",
    "9/0 8/0 8/0 7/0, 9 8 8", // all that tie
    "9/10 8/10 7/10 6/6 5/6 4/0 3/0, 9 8 6 4" // and the first two that clear their floors
  })
  void ofOtherBidsOnlyThoseStayThatCanWinOrSetAPrice(String bids, String kept) {
    BlockBuilder builder = new BlockBuilder(1);
    int buyer = 1;
    for (String bid : Arrays.asList(bids.split(" ", -1))) {
      String[] parts = bid.split("/", -1);
      builder.add(buyer++, Integer.parseInt(parts[0]), Integer.parseInt(parts[1]));
    }
    builder.endAuction(0);
    AuctionBlock block = builder.build();
    assertThat(IntStream.range(0, block.bids()).mapToObj(bid -> "" + (int) block.amount(bid)))
        .containsExactly(kept.split(" ", -1));
  }

  @ParameterizedTest
  @ValueSource(ints = {64, 65, 300})
  void anAuctionOfAnySizeHasItsBidsHighestFirstAndEqualOnesByFloor(int bids) {
    BlockBuilder builder = new BlockBuilder(bids);
    List<Integer> buyers = new ArrayList<>(Lists.numbers(bids));
    for (int auction = 0; auction < 2; auction++) {
      Collections.shuffle(buyers, new Random(auction));
      buyers.forEach(buyer -> builder.add(buyer, 1000 - (buyer >> 1), buyer % 2));
      builder.endAuction(0);
    }

    AuctionBlock block = builder.build();
    assertThat(IntStream.range(0, block.bids()).map(block::buyer))
        .isEqualTo(IntStream.range(0, 2 * bids).mapToObj(bid -> bid % bids).toList());
    assertThat(builder.repeats()).isZero();
  }

  @Test
  void aBuyersLowerBidsAreSetAsideAndCounted() {
    BlockBuilder builder = new BlockBuilder(1);
    IntStream.of(2, 5, 3).forEach(bid -> builder.add(0, bid, 0));
    builder.endAuction(0.5 + 7 * 0x1p-32);
    AuctionBlock block = builder.build();
    assertThat(builder.repeats()).isEqualTo(2);
    assertThat(IntStream.range(0, block.bids()).mapToDouble(block::amount)).containsExactly(5.0);
    assertThat(block.group(0)).isEqualTo(7);
  }
}
