package dealsmith.job.sample;

import dealsmith.core.market.BlockBuilder;
import dealsmith.core.market.LoggedWins;
import dealsmith.core.market.Roster;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Gathers one ad unit's rows from any tasks into auctions. They come in order of position, so a
 * block is the same however the log was divided.
 */
final class Gathering {
  private final Roster roster;
  private final SampledRows all;
  private final List<RowKind> kinds = new ArrayList<>();
  private final int[] buyerOfKind;

  Gathering(String adUnit, List<SampledRows> parts, Roster roster, SaleRules rules) {
    this.roster = roster;
    Map<RowKind, Integer> kindNumbers = new HashMap<>();
    SampledRows joined = new SampledRows();
    for (SampledRows part : parts) {
      int[] renumbered =
          Arrays.stream(part.kinds)
              .mapToInt(
                  kind ->
                      kindNumbers.computeIfAbsent(
                          kind,
                          first -> {
                            kinds.add(rules.apply(adUnit, first));
                            return kinds.size() - 1;
                          }))
              .toArray();
      joined.addAll(part, renumbered);
    }
    all = joined.byPosition();
    Map<String, Integer> numbers = new HashMap<>();
    roster.everyone().forEach(buyer -> numbers.put(buyer, numbers.size()));
    buyerOfKind =
        kinds.stream()
            .mapToInt(kind -> numbers.computeIfAbsent(kind.buyer(), name -> numbers.size()))
            .toArray();
  }

  /**
   * Puts what the auctions leave for the market into a block.
   *
   * @param everyBid whether to keep all bids from outside the top buyers
   * @param reconciler if there is one, it sees each auction's rows, and what they were found to say
   */
  BlockBuilder build(boolean everyBid, @Nullable Reconciler reconciler) {
    BlockBuilder builder = new BlockBuilder(roster.size(), roster.guests().size(), everyBid);
    if (reconciler == null && kinds.stream().allMatch(kind -> kind.marks() == 0)) {
      addBareBids(builder);
      return builder;
    }
    forEach(
        (rows, auction, position) -> {
          if (reconciler != null) {
            reconciler.see(rows, auction);
          }
          add(auction, position, builder);
        });
    return builder;
  }

  /** Rows without a mark say nothing together, so each is a bid in the market. */
  private void addBareBids(BlockBuilder builder) {
    for (int row = 0; row < all.size(); row++) {
      builder.add(
          buyerOfKind[all.kind(row)],
          all.get(SampledRows.Column.BID, row),
          all.get(SampledRows.Column.FLOOR, row));
      if (endsAuction(row)) {
        builder.endAuction(all.position(row));
      }
    }
  }

  private boolean endsAuction(int row) {
    return row + 1 == all.size() || all.position(row + 1) != all.position(row);
  }

  /** Is shown one auction: its rows, what they were found to say, and its position. */
  @FunctionalInterface
  interface Visitor {
    void see(List<LoggedAuction.Row> rows, LoggedAuction auction, double position);
  }

  /** Shows each auction in order of position. */
  void forEach(Visitor visitor) {
    List<LoggedAuction.Row> rows = new ArrayList<>();
    for (int row = 0; row < all.size(); row++) {
      int kind = all.kind(row);
      rows.add(
          new LoggedAuction.Row(
              kinds.get(kind),
              buyerOfKind[kind],
              all.get(SampledRows.Column.BID, row),
              all.get(SampledRows.Column.FLOOR, row),
              all.get(SampledRows.Column.PAID, row)));
      if (endsAuction(row)) {
        visitor.see(rows, new LoggedAuction(rows), all.position(row));
        rows.clear();
      }
    }
  }

  /** Adds what an auction leaves for the market to a block. */
  static void add(LoggedAuction auction, double position, BlockBuilder builder) {
    for (LoggedAuction.Impression impression : auction.impressions) {
      add(impression, builder);
      builder.endAuction(position);
    }
  }

  private static void add(LoggedAuction.Impression impression, BlockBuilder builder) {
    for (LoggedAuction.Row bid : impression.bids()) {
      builder.add(bid.buyer(), bid.bid(), bid.floor());
    }
    LoggedAuction.Row winner = impression.winner();
    if (winner != null) {
      builder.won(winner.buyer(), winner.bid(), impression.paid());
    } else if (!Double.isNaN(impression.paid())) {
      builder.won(LoggedWins.NOBODY, 0, 0);
    }
  }
}
