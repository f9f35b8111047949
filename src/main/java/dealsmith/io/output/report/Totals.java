package dealsmith.io.output.report;

import dealsmith.common.Ties;
import dealsmith.io.config.StoredSettings;
import dealsmith.io.text.Figures;
import dealsmith.io.text.Names;
import dealsmith.result.AdUnit;
import dealsmith.result.Proposal;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The proposals of all ad units together, and their money in words. */
public final class Totals {
  private static final int NAME_LENGTH = 32;

  private final List<Proposal> proposals;
  private final StoredSettings settings;
  private final Money money;
  private final Names names;

  public Totals(Summary summary) {
    proposals = summary.adUnits().stream().map(AdUnit::proposal).filter(Objects::nonNull).toList();
    settings = new StoredSettings(summary);
    money = Money.of(summary, today());
    List<String> all = new ArrayList<>();
    for (AdUnit unit : summary.adUnits()) {
      all.add(unit.adUnit());
      all.addAll(unit.advertisers());
      all.addAll(Today.bought(unit).keySet());
    }
    Offers.all(summary.offers()).forEach(offer -> all.add(offer.advertiser()));
    names = new Names(all);
  }

  /** The settings that the proposals were made with. */
  StoredSettings settings() {
    return settings;
  }

  /** Every ad unit and buyer of the result, which a shortened name must not be taken for. */
  Names names() {
    return names;
  }

  /** A name, short enough for a sentence. */
  String name(String name) {
    return names.cut(name, NAME_LENGTH);
  }

  /** The first few of some names. */
  String some(List<String> some) {
    return names.some(some, NAME_LENGTH);
  }

  public List<Proposal> proposals() {
    return proposals;
  }

  /** A figure summed over the ad units. */
  public double of(ToDoubleFunction<Proposal> figure) {
    return proposals.stream().mapToDouble(figure).sum();
  }

  public double today() {
    return of(Proposal::today);
  }

  public double gain() {
    return of(Proposal::gain);
  }

  /** The gain as a percentage of today's revenue. */
  public String change() {
    return Figures.change(gain(), today());
  }

  public int deals() {
    return proposals.stream().mapToInt(proposal -> proposal.deals().size()).sum();
  }

  /** The gain of one floor per ad unit, if every ad unit has that figure. */
  public Optional<Double> floorAloneGain() {
    return ifAll(Proposal::floorAlone, Proposal.FloorAlone::gain);
  }

  /** The gain of floors per buyer, if every ad unit has that figure. */
  public Optional<Double> buyerFloorsGain() {
    return ifAll(Proposal::floors, Proposal.Floors::gain);
  }

  private <T> Optional<Double> ifAll(
      Function<Proposal, @Nullable T> part, ToDoubleFunction<T> figure) {
    List<T> parts = proposals.stream().map(part).filter(Objects::nonNull).toList();
    return parts.isEmpty() || parts.size() < proposals.size()
        ? Optional.empty()
        : Optional.of(parts.stream().mapToDouble(figure).sum());
  }

  /** Whether one gain is above another by more than the rounding of the revenues. */
  boolean beats(double gain, double other) {
    return Ties.above(today() + gain, today() + other);
  }

  Money money() {
    return money;
  }

  String money(double amount) {
    return money.inCurrency(amount);
  }

  private String moreOrLess(double gain) {
    return money(Math.abs(gain)) + (beats(0, gain) ? " less" : " more") + " than today's auction";
  }

  /** As in: USD 5.00 more than today's auction (+2.0%). */
  String againstToday(double gain) {
    return moreOrLess(gain)
        + (today() > 0 ? " (" + Figures.change(gain, today()) + ")" : ", which earned nothing");
  }

  /** What to say in place of the gain when no buyer would sign. */
  String nobodySigns(long buyers) {
    return (buyers == 1 ? "The buyer does" : "All " + buyers + " buyers do")
        + " better by declining, so do not count on a gain. Only if "
        + (buyers == 1 ? "it" : "they")
        + " signed anyway would this log have earned "
        + moreOrLess(gain())
        + ".";
  }

  /** A held-out gain in a sentence, with a warning if it may be a loss. */
  String heldOut(String designed, Proposal.HeldOut held) {
    return "On auctions that the "
        + designed
        + " were not designed on, the gain was "
        + money(held.gain())
        + " (95% interval "
        + money.range(held.interval())
        + ")."
        + mayLose(held);
  }

  /** A warning to follow a held-out gain whose interval reaches 0, or nothing. */
  static String mayLose(Proposal.HeldOut held) {
    return held.interval().get(0) > 0
        ? ""
        : " That does not rule out a loss: get more data before you commit.";
  }
}
