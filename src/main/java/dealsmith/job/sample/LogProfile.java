package dealsmith.job.sample;

import dealsmith.core.pass.Aggregation;
import dealsmith.io.input.BidLog;
import dealsmith.io.input.LogChecks;
import dealsmith.io.input.row.RowCounts;
import dealsmith.job.settings.Settings;
import dealsmith.result.AdUnit;
import dealsmith.result.LoggedFloor;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** What one scan shows of a log, with its rows still at hand to draw samples from. */
public final class LogProfile implements AutoCloseable {
  /** Logs of up to this many bids are ranked exactly; larger ones on a sample of this size. */
  private static final double RANKING_ROWS = 2_000_000;

  private static final double MEDIAN_ROWS = 200_000;

  /** The scan's budget: with the default floor, enough where a top ad unit has 4% of the rows. */
  private static final long BUDGET_ROWS_PER_AUCTION = 120;

  private final Scan scan;
  private final Settings.Sampling sampling;
  private final List<RowCounts.Damage> skipped;
  private final boolean firstPrice;
  private final String currency;
  private final List<UnitEstimate> adUnits;
  private final double medianBid;

  private LogProfile(Scan scan, List<RowCounts.Damage> skipped, Settings settings) {
    this.scan = scan;
    this.skipped = skipped;
    firstPrice = settings.input().firstPrice();
    sampling = settings.sampling();
    LogChecks.requireBids(scan.log.name(), scan.tally, settings.input());
    currency = LogChecks.currency(scan.log.name(), scan.tally, settings.input().money());
    double bids = (double) scan.tally.bids();
    double ranked = Math.min(1, Math.max(sampling.rate(), RANKING_ROWS / bids));
    Map.Entry<List<UnitEstimate>, Double> found =
        scan.covering(
            ranked,
            Set.of(),
            full ->
                Map.entry(
                    Ranking.adUnits(full, ranked, settings.bidders()),
                    Ranking.medianBid(full, Math.min(1, MEDIAN_ROWS / bids))));
    adUnits = found.getKey();
    medianBid = found.getValue();
    settings.input().packages().requireUnambiguous(packaged());
  }

  /**
   * Reads a log, or refuses it. A skipped file's rows must not count, so that costs a second read.
   */
  public static LogProfile of(BidLog log, Settings settings, boolean limitRejected) {
    Settings.Sampling sampling = settings.sampling();
    int copies = sampling.heldOut() ? 2 : 1;
    ScanTask.Mesh mesh =
        new ScanTask.Mesh(
            Math.min(1, copies * sampling.rate()),
            Math.max(
                (long) (3 * RANKING_ROWS),
                copies * BUDGET_ROWS_PER_AUCTION * Math.min(50_000, sampling.minAuctions())),
            Set.of());
    List<RowCounts.Damage> skipped = new ArrayList<>();
    Scan scan = new Scan(log, mesh);
    try {
      LogChecks.requireReadable(scan.tally, settings.input());
      while (!scan.tally.damaged().isEmpty()) {
        skipped.addAll(scan.tally.damaged());
        scan.close();
        scan =
            new Scan(
                log.without(
                    skipped.stream().map(RowCounts.Damage::file).collect(Collectors.toSet())),
                mesh);
        LogChecks.requireReadable(scan.tally, settings.input());
      }
      if (limitRejected) {
        LogChecks.requireFewRejected(log.name(), scan.tally, settings.input());
      }
      return new LogProfile(scan, skipped, settings);
    } catch (Throwable e) {
      // Spark throws checked exceptions without declaring them.
      scan.close();
      throw e;
    }
  }

  public BidLog log() {
    return scan.log;
  }

  public RowCounts tally() {
    return scan.tally;
  }

  public PriceProbe prices() {
    return scan.prices;
  }

  public PaidProbe sales() {
    return scan.sales;
  }

  /** The log's ad units that are in some package. */
  public List<String> packaged() {
    return adUnits.stream().flatMap(unit -> unit.totals().members().stream()).toList();
  }

  /** The same results, where each package that this log has lists its ad units. */
  public List<AdUnit> withMembers(List<AdUnit> results) {
    Map<String, List<String>> members =
        adUnits.stream()
            .filter(unit -> !unit.totals().members().isEmpty())
            .collect(Collectors.toMap(UnitEstimate::name, unit -> unit.totals().members()));
    return results.stream()
        .map(
            unit ->
                new AdUnit(
                    unit.adUnit(),
                    members.getOrDefault(unit.adUnit(), unit.members()),
                    unit.auctions(),
                    unit.sampleRate(),
                    unit.advertisers(),
                    unit.benchmark(),
                    unit.heldOutMethod(),
                    unit.heldOutAuctions(),
                    unit.vanished(),
                    unit.mechanisms(),
                    unit.proposal()))
        .toList();
  }

  /** The range of the logged floors on every ad unit of the log, in name order. */
  public List<LoggedFloor> loggedFloors() {
    return adUnits.stream()
        .flatMap(unit -> unit.totals().floors().entrySet().stream())
        .sorted(Map.Entry.comparingByKey())
        .map(
            unit ->
                new LoggedFloor(
                    unit.getKey(), null, unit.getValue().lowest(), unit.getValue().highest()))
        .toList();
  }

  /** The damaged files that were left out. */
  public List<RowCounts.Damage> skipped() {
    return skipped;
  }

  public String currency() {
    return currency;
  }

  /** Every ad unit, by today's revenue, largest first. */
  public List<UnitEstimate> adUnits() {
    return adUnits;
  }

  /** The median of the bids above 0. */
  public double medianBid() {
    return medianBid;
  }

  /** Samples the given ad units with their top advertisers, and held-out auctions if wanted. */
  public Sample sample(List<UnitEstimate> chosen) {
    Map<String, List<String>> top = top(chosen);
    return Sample.draw(
        scan,
        sampling,
        sampling.heldOut(),
        chosen,
        new Sample.Cast(top, top, Set.of(), firstPrice));
  }

  /** Samples those of the given ad units that the log has, each with the given advertisers. */
  public Sample sample(Map<String, List<String>> advertisers) {
    return sample(advertisers, false, Set.of());
  }

  /**
   * The same for offers, which span ad units. Every advertiser given, and some others, are followed
   * on all of them.
   */
  public Sample sampleForOffers(
      Map<String, List<String>> advertisers, Set<String> others, boolean heldOut) {
    Set<String> guests = new TreeSet<>(others);
    advertisers.values().forEach(guests::addAll);
    return sample(advertisers, heldOut, guests);
  }

  private Sample sample(
      Map<String, List<String>> advertisers, boolean heldOut, Set<String> guests) {
    List<UnitEstimate> chosen =
        adUnits.stream().filter(unit -> advertisers.containsKey(unit.name())).toList();
    Map<String, List<String>> bidding =
        advertisers(
            chosen,
            ScanTask.MAX_ADVERTISERS,
            pair -> advertisers.getOrDefault(pair.getKey(), List.of()).contains(pair.getValue()));
    return Sample.draw(
        scan, sampling, heldOut, chosen, new Sample.Cast(advertisers, bidding, guests, firstPrice));
  }

  /** The top advertisers of some ad units. */
  public Map<String, List<String>> top(List<UnitEstimate> chosen) {
    return advertisers(chosen, sampling.advertisers(), pair -> true);
  }

  /** Those of some names that have a bid above 0 anywhere in the log. */
  public Set<String> bidding(Set<String> names) {
    return advertisers(adUnits, ScanTask.MAX_ADVERTISERS, pair -> names.contains(pair.getValue()))
        .values()
        .stream()
        .flatMap(List::stream)
        .collect(Collectors.toSet());
  }

  private Map<String, List<String>> advertisers(
      List<UnitEstimate> chosen,
      int top,
      Aggregation.Step<Map.Entry<String, String>, Boolean> wanted) {
    return chosen.isEmpty()
        ? Map.of()
        : Ranking.advertisers(
            scan, chosen.stream().map(UnitEstimate::name).collect(Collectors.toSet()), top, wanted);
  }

  @Override
  public void close() {
    scan.close();
  }
}
