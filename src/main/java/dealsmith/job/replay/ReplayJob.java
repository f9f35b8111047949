package dealsmith.job.replay;

import static java.util.Objects.requireNonNull;

import dealsmith.core.design.Mechanism;
import dealsmith.core.design.search.Terms;
import dealsmith.core.market.Buyer;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.sale.Auction;
import dealsmith.core.sale.Contract;
import dealsmith.core.sale.Outcome;
import dealsmith.core.sale.Replay;
import dealsmith.core.sale.Waterfall;
import dealsmith.error.DealsmithException;
import dealsmith.io.input.BidLog;
import dealsmith.job.Findings;
import dealsmith.job.ResultMapper;
import dealsmith.job.RunContext;
import dealsmith.job.inspect.LogWarnings;
import dealsmith.job.sample.LogProfile;
import dealsmith.job.sample.Sample;
import dealsmith.job.sample.SampledUnit;
import dealsmith.job.sample.UnitEstimate;
import dealsmith.job.settings.Settings;
import dealsmith.result.AdUnit;
import dealsmith.result.Deal;
import dealsmith.result.MechanismResult;
import dealsmith.result.Proposal;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The {@code replay} job: an earlier summary's deals and reserves, run over another log. */
public final class ReplayJob {
  private final AdUnit earlier;
  private final SampledUnit unit;
  private final Settings settings;
  private final ResultMapper mapper;

  private ReplayJob(AdUnit earlier, SampledUnit unit, Settings settings) {
    this.earlier = earlier;
    this.unit = unit;
    this.settings = settings;
    mapper = new ResultMapper(unit, settings.input());
  }

  /** Replays a file's deals on a whole log, and passes on the warnings from reading it. */
  public static Summary of(
      DealsFile file,
      List<String> warnings,
      BidLog log,
      Settings settings,
      Consumer<String> progress) {
    RunContext run = new RunContext("replay", settings, progress);
    warnings.forEach(run::warn);
    run.useShading(file.shading());
    try (LogProfile profile = run.profile(log)) {
      List<UnitEstimate> present =
          profile.adUnits().stream()
              .filter(
                  unit -> file.adUnits().stream().anyMatch(old -> old.adUnit().equals(unit.name())))
              .toList();
      LogWarnings.check(profile, present, run);
      List<AdUnit> earlier =
          file.listsAdvertisers()
              ? file.adUnits()
              : run.step(
                  "read",
                  "Finding the top advertisers",
                  () -> withTop(file.adUnits(), profile, present));
      return run.summary(
          profile,
          new Findings(
              adUnits(earlier, file.currency(), List.of(Mechanism.values()), profile, run), null),
          null,
          null);
    }
  }

  /** The holders alone would make too low a benchmark, so the log's top advertisers join them. */
  private static List<AdUnit> withTop(
      List<AdUnit> units, LogProfile profile, List<UnitEstimate> present) {
    try (Sample sample = profile.sample(present)) {
      Map<String, List<String>> top =
          sample.units().stream()
              .collect(Collectors.toMap(SampledUnit::name, unit -> unit.roster().names()));
      return units.stream()
          .map(
              unit ->
                  AdUnits.holding(
                      unit.adUnit(),
                      Stream.concat(
                              unit.advertisers().stream(),
                              top.getOrDefault(unit.adUnit(), List.of()).stream())
                          .distinct()
                          .limit(Settings.MAX_ADVERTISERS)
                          .toList(),
                      unit.mechanisms(),
                      unit.proposal()))
          .toList();
    }
  }

  /**
   * Replays the proposal and the given mechanisms of some ad units, in their order.
   *
   * @param currency that of their prices, or empty if it is not known
   */
  public static List<AdUnit> adUnits(
      List<AdUnit> earlier,
      String currency,
      List<Mechanism> wanted,
      LogProfile profile,
      RunContext run) {
    if (!currency.isEmpty() && !currency.equals(profile.currency())) {
      throw DealsmithException.input(
          "The deals are priced in "
              + currency
              + ", but "
              + profile.log().name()
              + " is in "
              + profile.currency()
              + ". Set input.currency to "
              + currency
              + ", with input.currency-rates if need be.");
    }
    Map<String, List<String>> advertisers =
        earlier.stream().collect(Collectors.toMap(AdUnit::adUnit, AdUnit::advertisers));
    try (Sample sample =
        run.step(
            "read", "Sampling the earlier run's ad units", () -> profile.sample(advertisers))) {
      run.estimateShading(sample);
      Map<String, SampledUnit> found =
          sample.units().stream().collect(Collectors.toMap(SampledUnit::name, unit -> unit));
      List<AdUnit> results =
          run.step(
              "replay",
              "Replaying the earlier deals",
              () ->
                  sample.run(
                      "Replay",
                      earlier,
                      old -> {
                        SampledUnit unit = found.get(old.adUnit());
                        return unit == null
                            ? Pending.of(
                                new AdUnit(
                                    old.adUnit(),
                                    old.members(),
                                    0,
                                    1,
                                    old.advertisers(),
                                    0,
                                    null,
                                    null,
                                    old.advertisers(),
                                    Map.of(),
                                    null))
                            : new ReplayJob(old, unit, run.settings()).replay(wanted);
                      }));
      run.warn(
          "Ad units have vanished from the log",
          results.stream().map(AdUnit::adUnit).filter(name -> !found.containsKey(name)).toList(),
          "");
      run.warn(
          "Advertisers have vanished from the log",
          sample.units().stream()
              .flatMap(unit -> unit.vanished().stream().map(name -> name + " in " + unit.name()))
              .toList(),
          "Revenue still counts their minimums; safe revenue does not.");
      return results;
    }
  }

  private Pending<AdUnit> replay(List<Mechanism> wanted) {
    Market market = unit.design();
    Terms terms = settings.termsFor(unit.roster());
    List<Mechanism> mechanisms =
        wanted.stream()
            .filter(mechanism -> earlier.mechanisms().containsKey(mechanism.id()))
            .toList();
    Proposal signed = earlier.proposal();
    List<Waterfall> waterfalls = new ArrayList<>(mechanisms.stream().map(this::waterfall).toList());
    waterfalls.add(terms.waterfall(signed == null ? List.of() : contracts(signed.deals())));
    waterfalls.add(terms.waterfall(List.of()));
    return Pending.each(waterfalls, waterfall -> Replay.of(market, waterfall))
        .map(
            outcomes -> {
              Outcome today = outcomes.get(mechanisms.size() + 1);
              Map<String, MechanismResult> results = new LinkedHashMap<>();
              // A share of a benchmark of 0 means nothing.
              for (int i = 0; i < mechanisms.size() && today.allocation().benchmark() > 0; i++) {
                results.put(
                    mechanisms.get(i).id(),
                    mapper.mechanism(mechanisms.get(i), outcomes.get(i), true, null, null));
              }
              return new AdUnit(
                  unit.name(),
                  earlier.members(),
                  today.allocation().auctions(),
                  unit.rate(),
                  unit.roster().names(),
                  today.allocation().benchmark(),
                  null,
                  null,
                  unit.vanished(),
                  results,
                  signed == null
                      ? null
                      : mapper.proposal(
                          today, outcomes.get(mechanisms.size()), Optional.empty(), null));
            });
  }

  private Waterfall waterfall(Mechanism mechanism) {
    MechanismResult result = requireNonNull(earlier.mechanisms().get(mechanism.id()));
    Auction open = Auction.amongTop(unit.roster().size());
    return switch (mechanism.sells()) {
      case DEALS -> Waterfall.of(contracts(requireNonNull(result.deals())));
      case AUCTION -> Waterfall.of(open);
      case ONE_RESERVE -> Waterfall.of(open.atLeast(requireNonNull(result.reserve())));
      case RESERVES -> {
        for (int a = 0; a < unit.roster().size(); a++) {
          open =
              open.with(
                  a,
                  requireNonNull(result.reserves())
                      .getOrDefault(unit.roster().buyer(a).name(), 0.0));
        }
        yield Waterfall.of(open);
      }
    };
  }

  private List<Contract> contracts(List<Deal> deals) {
    return deals.stream()
        .map(
            deal ->
                new Contract(
                    unit.roster().numberOf(new Buyer(deal.advertiser())),
                    deal.price(),
                    deal.minShare()))
        .toList();
  }
}
