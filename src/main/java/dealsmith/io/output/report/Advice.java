package dealsmith.io.output.report;

import dealsmith.io.text.Figures;
import dealsmith.result.Proposal;
import dealsmith.result.Summary;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The recommendation in plain words, from the proposals of all ad units together. */
public sealed interface Advice permits DealAdvice, OfferAdvice {
  static Advice of(Summary summary) {
    return summary.offers() == null || new Totals(summary).proposals().isEmpty()
        ? new DealAdvice(summary)
        : new OfferAdvice(summary);
  }

  /** What to do, in a few words. */
  String action();

  /** What that gains, in a sentence or two. */
  String gain();

  /** What must be said wherever the gain is. */
  List<String> conditions();

  /** What else the gain rests on, a sentence or two each. */
  List<String> caveats();

  /** The action, the gain and its conditions. */
  default String headline() {
    return Stream.concat(Stream.of(action() + ".", gain()), conditions().stream())
        .collect(Collectors.joining(" "));
  }

  /** Says which auction the figures take, where no setting named one. */
  static Optional<String> assumedAuction(Summary summary) {
    return Boolean.TRUE.equals(summary.input().auctionAssumed())
        ? Optional.of(
            "A "
                + summary.input().auction()
                + " auction was assumed: if winners pay their own bid, set input.auction ="
                + " first-price.")
        : Optional.empty();
  }

  /** Says what the log was narrowed to, if it was. */
  static Optional<String> narrowing(Summary summary) {
    return Optional.ofNullable(summary.input().narrowedTo())
        .map(
            condition ->
                "Every figure, deal and floor is only for the traffic where " + condition + ".");
  }

  /** A held-out gain with its interval, for a table. */
  static String heldOut(Proposal.@Nullable HeldOut held) {
    return held == null
        ? "-"
        : Figures.signed(held.gain())
            + " ("
            + Figures.money(held.interval().get(0))
            + " to "
            + Figures.money(held.interval().get(1))
            + ")";
  }
}
