package dealsmith.io.output.report;

import static java.util.Objects.requireNonNull;

import dealsmith.io.output.floors.FloorFiles;
import dealsmith.io.text.Figures;
import dealsmith.result.Offer;
import dealsmith.result.Proposal;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** The advice on a plan: its steps, and what can be counted on after each. */
final class PlanAdvice implements Advice {

  private final Summary summary;
  private final Totals totals;

  private final boolean replay;
  private final ExperimentReport experiment;
  private final List<FloorsReport> floors;
  private final long signed;
  private final List<PlanStep> steps;

  /** The steps that make an offer, or sign an offer that was sent. */
  private final List<PlanStep> offers;

  PlanAdvice(Summary summary, Totals totals, boolean replay, ExperimentReport experiment) {
    this.summary = summary;
    this.totals = totals;
    this.replay = replay;
    this.experiment = experiment;

    floors = FloorsReport.of(summary);
    signed = Offers.standing(summary).stream().filter(Offers::isSigned).count();
    steps = PlanStep.of(summary, totals, floorCount() > 0 || signed > 0 ? firstStep() : "");
    offers = steps.stream().filter(step -> step.offer() != null).toList();
  }

  private PlanStep last() {
    return steps.get(steps.size() - 1);
  }

  private int floorCount() {
    return floors.stream().mapToInt(unit -> unit.rules().size()).sum();
  }

  private String firstStep() {
    String running = Figures.count(signed, "signed offer");
    String file = experiment.carriesPlan() ? FloorFiles.EXPERIMENT : FloorFiles.SHEET;
    return floorCount() == 0
        ? "Keep the " + running
        : "Load "
            + Figures.count(floorCount(), "floor")
            + (replay ? "" : " (" + file + ")")
            + (signed > 0 ? ", beside " + running : "");
  }

  @Override
  public List<PlanStep> steps() {
    return steps;
  }

  /** Whether the plan waits for an experiment, and so has designed nothing. */
  private boolean unmeasured() {
    return steps.isEmpty()
        && (experiment.broken()
            || (totals.settings().firstPrice()
                && !ShadingAdvice.isWhatIf(summary)
                && !experiment.allowsPlan()));
  }

  @Override
  public String action() {
    if (replay) {
      return "Replayed a plan of " + Figures.count(steps.size(), "step");
    } else if (unmeasured()) {
      return experiment.action();
    }
    long sent = buyers(Offers::isSent).size();
    List<String> parts = new ArrayList<>();
    if (floorCount() > 0) {
      parts.add("load " + Figures.count(floorCount(), "floor"));
    }
    if (sent > 0) {
      parts.add("sign " + Figures.count(sent, "sent offer"));
    }
    if (offers.size() > sent) {
      parts.add("make " + Figures.count(offers.size() - sent, "offer"));
    }
    String all = parts.isEmpty() ? "change nothing" : String.join(", then ", parts);
    return Character.toUpperCase(all.charAt(0)) + all.substring(1);
  }

  @Override
  public String gain() {
    if (unmeasured() && !replay && experiment.broken()) {
      return "Nothing is planned on this log, since its control cannot be trusted.";
    } else if (unmeasured() && !replay) {
      return "Winners pay their own bid here, so a floor gains only if buyers raise their bids to"
          + " meet it. Until an experiment has shown that, no gain is promised.";
    } else if (steps.isEmpty()) {
      return replay
          ? "The plan has no floor and no offer."
          : "No floor and no offer was found that would earn more than today's auction.";
    }
    double gain = last().total();
    return "That would "
        + (totals.beats(0, gain) ? "lose " : "add ")
        + totals.money().inFull(Math.abs(gain))
        + (totals.today() > 0 ? " (" + last().change() + ")." : ".");
  }

  @Override
  public List<String> conditions() {
    if (steps.isEmpty()) {
      return List.of();
    }
    List<String> said = new ArrayList<>(List.of(promise(), heldOut()));
    offers.stream().filter(PlanStep::falls).map(this::whyItFalls).forEach(said::add);
    said.add(underFloorsAlone());
    List<String> failing = buyers(Offers::failsHeldOut);
    if (!failing.isEmpty()) {
      said.add(
          "On other auctions, declining pays better than signing for "
              + totals.some(failing)
              + ".");
    }
    if (!replay && floorCount() == 0) {
      said.add("No new floor pays on this log, so keep today's.");
    } else if (!replay && offers.isEmpty()) {
      said.add(
          "No "
              + (signed > 0 ? "further " : "")
              + "offer was found that adds to this and that its buyer would sign.");
    }
    if (!replay && floors.stream().anyMatch(unit -> !unit.own().isEmpty())) {
      said.add(
          "A floor learned from a buyer's bids rewards it for bidding low, so the gain may shrink"
              + " in time.");
    }
    return said;
  }

  private List<String> buyers(Predicate<Offer> test) {
    return offers.stream()
        .map(step -> requireNonNull(step.offer()))
        .filter(test)
        .map(Offer::advertiser)
        .toList();
  }

  /** What the publisher can count on if it stops early, or a buyer declines. */
  private String promise() {
    if (offers.isEmpty()) {
      return "";
    }
    Optional<PlanStep> doubtful =
        offers.stream()
            .filter(step -> !Offers.signingPays(requireNonNull(step.offer())))
            .findFirst();
    if (doubtful.isPresent()) {
      return "Declining pays better than signing for "
          + totals.some(buyers(offer -> !Offers.signingPays(offer)))
          + ", so do not count on step "
          + doubtful.get().number()
          + (doubtful.get().equals(last()) ? "." : " or any after it.");
    } else if (!totals.settings().walkAway()) {
      return "These prices take every buyer to sign. For offers that each is better off signing,"
          + " set terms.pricing = walk-away and terms.minimum-purchase = true.";
    } else if (!totals.settings().signsInTurn() && offers.size() > 1) {
      return "These offers hold only if all "
          + offers.size()
          + " are signed: one refusal can undo the others, so do not stop part of the way.";
    }
    return replay
        ? "Each total is what this log would have gained with the steps up to there."
        : steps.size() > 1 ? "Stop after any step and you keep its total." : "";
  }

  private String heldOut() {
    Proposal.HeldOut held = summary.heldOut();
    if (held == null) {
      return replay ? "" : "These gains were not checked on other auctions, so expect less.";
    }
    double today = totals.today();
    return "On other auctions, as a check, the "
        + (steps.size() > 1 ? "last " : "")
        + "total is "
        + (today > 0
            ? Figures.change(held.gain(), today) + " (" + Figures.changes(held.interval(), today)
            : totals.money(held.gain()) + " (" + totals.money().range(held.interval()))
        + ")."
        + Totals.mayLose(held);
  }

  /** A step may earn less than the one before for the sake of a later step that makes up for it. */
  private String whyItFalls(PlanStep step) {
    String loses = "Step " + step.number() + " lowers the total";
    Optional<PlanStep> recovery =
        steps.stream()
            .skip(step.number())
            .filter(later -> totals.beats(later.total(), step.before()))
            .findFirst();
    Offer offer = requireNonNull(step.offer());
    if (!totals.settings().signsInTurn() && offers.size() > 1) {
      return loses + ", but the other offers are priced on it.";
    } else if (recovery.isPresent() && !replay && !Offers.isSent(offer)) {
      return loses
          + " to open the way for step "
          + recovery.get().number()
          + ", so take it only if you will go on to that.";
    }
    return loses
        + (Offers.isSent(offer) && !replay
            ? ", and is here because its offer has been sent."
            : recovery.isPresent()
                ? ", and step " + recovery.get().number() + " makes up for it."
                : ", and no later step makes up for it. Stop before it.");
  }

  /** Names the step that ends furthest under the first, as terms.max-loss may allow. */
  private String underFloorsAlone() {
    double alone = steps.get(0).offer() != null ? 0 : steps.get(0).total();
    return offers.stream()
        .filter(step -> totals.beats(alone, step.total()))
        .min(Comparator.comparingDouble(PlanStep::total))
        .map(
            step ->
                "If you stop after step "
                    + step.number()
                    + ", you earn "
                    + totals.money().inFull(alone - step.total())
                    + " less than with no new offer."
                    + (totals.settings().signsInTurn()
                            && totals.settings().number("terms.max-loss") > 0
                            && !replay
                        ? " The setting terms.max-loss allows that."
                        : ""))
        .orElse("");
  }

  @Override
  public List<String> caveats() {
    long most = Math.round(totals.settings().number("floors.max-rules"));
    return most > 0 && floorCount() >= most && !replay
        ? List.of(
            "The limit of "
                + Figures.count(most, "floor")
                + " (floors.max-rules) is reached. These are the floors that gain most, and every"
                + " figure is for them.")
        : List.of();
  }
}
