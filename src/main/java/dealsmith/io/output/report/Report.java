package dealsmith.io.output.report;

import static java.util.Objects.requireNonNullElse;

import dealsmith.io.config.StoredSettings;
import dealsmith.io.output.floors.FloorFiles;
import dealsmith.io.output.floors.PrebidFloors;
import dealsmith.io.text.Figures;
import dealsmith.io.text.Names;
import dealsmith.result.AdUnit;
import dealsmith.result.Experiment;
import dealsmith.result.Step;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What to tell the reader of a result, in the order of its weight. The console and the pages choose
 * how much of it they have room for, and lay that out. Money is for the whole log, and {@link
 * #money()} spells it.
 */
public record Report(Summary summary, Totals totals) {
  /** What to say wherever deals are booked while {@link StoredSettings#feeIsMissing()}. */
  public static final String NO_FEE =
      "terms.fee is 0, so the deals and term sheets book net prices as gross, and the exchange's"
          + " cut would come out of your revenue. Set terms.fee to that cut, such as 0.2.";

  /**
   * How to try the floors on live traffic.
   *
   * @param length how long to run it, in words
   * @param change the expected gain, as a percentage of today's revenue
   */
  public record Trial(String file, double controlShare, String length, String change) {}

  public Report(Summary summary) {
    this(summary, new Totals(summary));
  }

  public Advice advice() {
    if (isPlan()) {
      return new PlanAdvice(summary, totals, isReplay(), experiment());
    }
    return summary.offers() != null && proposes()
        ? new OfferAdvice(summary, totals, Offers.standing(summary), isReplay())
        : new DealAdvice(summary, totals);
  }

  public Money money() {
    return totals.money();
  }

  /** The result's ad units and buyers, for cutting their names. */
  public Names names() {
    return totals.names();
  }

  public boolean isPlan() {
    return summary.steps() != null;
  }

  public String currency() {
    return summary.input().currency();
  }

  /** Whether the result scores given deals, and so has no files to send or load. */
  public boolean isReplay() {
    return summary.run().command().equals("replay");
  }

  /** Whether any ad unit has a proposal, even one that keeps the auction. */
  public boolean proposes() {
    return !totals.proposals().isEmpty();
  }

  public boolean withFee() {
    return totals.settings().fee() > 0;
  }

  /**
   * What comes before the advice, a paragraph each: whether to accept a counter-offer, what an
   * experiment has shown, and that the figures are a what-if.
   */
  public List<String> lead() {
    List<String> lead = new ArrayList<>(negotiation().verdicts());
    lead.addAll(experiment().findings());
    if (isWhatIf()) {
      lead.add(ShadingAdvice.whatIf(summary));
    }
    return lead;
  }

  private boolean isWhatIf() {
    return proposes() && ShadingAdvice.isWhatIf(summary);
  }

  /** What to do, in a few words. */
  public String action() {
    return (isWhatIf() ? "What-if: " : "") + advice().action();
  }

  /** What the ad units earn now. */
  public Today today() {
    return new Today(summary, totals);
  }

  public NegotiationReport negotiation() {
    return new NegotiationReport(summary, totals, isReplay());
  }

  /** It has nothing to say unless an experiment was read or designed. */
  public ExperimentReport experiment() {
    return ExperimentReport.of(summary, totals);
  }

  /** A plan's floors to load now, by ad unit. */
  public List<FloorsReport> floors() {
    return isPlan() ? FloorsReport.of(summary) : List.of();
  }

  /** The deals of the offers that stand, beside what their buyers pay now. */
  public List<OfferGrid> grids() {
    return OfferGrid.of(
        summary,
        offers().stream().filter(offer -> !offer.declined()).map(OfferReport::offer).toList());
  }

  /** What must be said wherever the gain is. */
  public List<String> conditions() {
    List<String> conditions = new ArrayList<>(advice().conditions());
    conditions.add(experiment().outlook());
    conditions.add(OfferGrid.overlaps(summary, totals));
    if (proposes() && Boolean.TRUE.equals(summary.input().auctionAssumed())) {
      conditions.add(
          totals.settings().firstPrice()
              ? "A first-price auction was assumed: if winners pay the next bid, set input.auction"
                  + " = second-price."
              : "A second-price auction was assumed: if winners pay their own bid, set"
                  + " input.auction = first-price.");
    }
    Double days = money().days();
    if (isPlan() && days == null) {
      conditions.add(
          "The log has no dates, so money is for the whole log. To see it per month, set"
              + " input.days.");
    } else if (days != null && days < 1) {
      conditions.add("The log covers less than a day, so a month's money is a rough guess.");
    }
    conditions.add(scope());
    conditions.removeIf(String::isEmpty);
    return conditions;
  }

  /** The gain and all that must be said with it, as one paragraph of plain text. */
  public String outlook() {
    return Stream.of(lead(), List.of(advice().gain()), conditions(), List.of(shading()))
        .flatMap(List::stream)
        .collect(Collectors.joining(" "))
        .strip()
        .replaceAll("`([^`]*)`", "'$1'");
  }

  /** What the log was narrowed to, or nothing. */
  public String scope() {
    String condition = summary.input().narrowedTo();
    return condition == null
        ? ""
        : "Every figure, deal and floor is only for the traffic where " + condition + ".";
  }

  /** What the shading decides, or nothing. */
  public String shading() {
    return ShadingAdvice.of(summary, totals);
  }

  /** The experiment to run, or null if the result has no file for one. */
  public @Nullable Trial trial() {
    Experiment trial = summary.experiment();
    return trial == null
            || experiment().exists()
            || isPlan()
            || isReplay()
            || !new PrebidFloors(summary).hasExperiment()
        ? null
        : new Trial(
            PrebidFloors.EXPERIMENT,
            trial.controlShare(),
            ShadingAdvice.length(trial),
            Figures.change(trial.gain(), totals.today()));
  }

  /** What the result's files cannot do, and why one is missing. */
  public List<String> limits() {
    List<String> limits = new ArrayList<>();
    Experiment trial = summary.experiment();
    if (trial != null && !experiment().exists() && !trial.worthRunning()) {
      limits.add(
          "An experiment on floors alone is not worth running: their gain is so small that"
              + " measuring it would take over "
              + Figures.count(Experiment.MOST_LOGS)
              + " times this log's auctions.");
    }
    limits.addAll(fileWarnings());
    return limits;
  }

  /** What a publisher has to know before it loads or sends a file. The summary holds these too. */
  public List<String> fileWarnings() {
    if (isReplay()) {
      return List.of();
    }
    List<String> warnings = new ArrayList<>(FloorFiles.warnings(summary));
    if (totals.settings().feeIsMissing() && totals.deals() > 0) {
      warnings.add(NO_FEE);
    }
    return warnings;
  }

  /** The ad units that have a proposal, largest first. */
  public List<AdUnitReport> adUnits() {
    List<AdUnitReport> units = new ArrayList<>();
    for (AdUnit unit : summary.adUnits()) {
      if (unit.proposal() != null) {
        units.add(new AdUnitReport(unit, unit.proposal(), totals.settings(), money()));
      }
    }
    return units;
  }

  /**
   * Every offer, declined ones too: in a plan in the order of its steps, and otherwise largest
   * payment first.
   */
  public List<OfferReport> offers() {
    List<String> turns =
        requireNonNullElse(summary.steps(), List.<Step>of()).stream()
            .map(Step::advertiser)
            .filter(Objects::nonNull)
            .toList();
    return Offers.all(summary.offers()).stream()
        .sorted(
            Comparator.comparingInt(
                offer ->
                    isPlan() && Offers.isDeclined(offer)
                        ? turns.size()
                        : turns.indexOf(offer.advertiser())))
        .map(offer -> new OfferReport(offer, totals.settings().walkAway()))
        .toList();
  }

  /** How an earlier proposal did, or null unless this is a night that replayed one. */
  public @Nullable NightReport night() {
    return NightReport.of(summary);
  }

  /** What the whole result takes for granted, a sentence or two each. */
  public List<String> assumptions() {
    return StatedAssumptions.of(summary, totals.settings(), money());
  }
}
