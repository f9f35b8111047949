package dealsmith.job.sample;

import dealsmith.io.input.BidLog;
import dealsmith.io.input.LogChecks;
import dealsmith.io.input.cursor.SkipReason;
import dealsmith.io.input.row.RowCounts;
import dealsmith.io.input.row.VendorFindings;
import dealsmith.io.input.settings.InputSettings;
import dealsmith.io.input.vendor.Marks;
import dealsmith.job.settings.Settings;
import java.util.List;
import java.util.Set;
import java.util.function.ToLongFunction;

/** What one scan shows of a log. Its rows stay at hand for the {@link Sampler} until it closes. */
public final class LogProfile implements AutoCloseable {
  private final Scan scan;
  private final Settings settings;
  private final String currency;
  private final Ranking ranking;
  private final RowCounts tally;

  private LogProfile(Scan scan, Settings given) {
    this.scan = scan;
    InputSettings input = given.input();
    LogChecks.requireBids(scan.log.name(), scan.tally, input);
    currency = LogChecks.currency(scan.log.name(), scan.tally, input.money());
    VendorFindings vendor = scan.tally.vendor();
    boolean oneMultiplier = vendor.lowestMultiplier() == vendor.highestMultiplier();
    settings =
        given.withInput(
            input.asLogged(
                vendor.secondPriceShare() == 1, oneMultiplier ? vendor.highestMultiplier() : 1));
    double rate = Ranking.rate(scan, settings.sampling());
    ranking = scan.covering(rate, Set.of(), full -> Ranking.of(full, rate, settings));
    boolean allLost =
        Marks.any(scan.marks, Marks.LOST)
            && !tellsWins()
            && ranking.rules().tellsWins()
            && adUnits().stream().allMatch(unit -> unit.sampled().auctions() == 0);
    long unwonBids = allLost ? scan.tally.bids() : inWholeLog(Reconciliation.LeftOut::unwonBids);
    tally =
        scan.tally
            .filtering(SkipReason.NO_WINNER, unwonBids)
            .filtering(SkipReason.LATE_BID, inWholeLog(Reconciliation.LeftOut::lateBids));
    LogChecks.requireBids(scan.log.name(), tally, input);
    input.packages().requireUnambiguous(packaged());
  }

  /**
   * Reads a log, or refuses it.
   *
   * @param limitRejected whether to refuse a log with too many rejected rows
   */
  public static LogProfile of(BidLog log, Settings settings, boolean limitRejected) {
    Scan scan = Scan.ofSoundFiles(log, settings);
    try {
      if (limitRejected) {
        LogChecks.requireFewRejected(log.name(), scan.tally, settings.input());
      }
      return new LogProfile(scan, settings);
    } catch (Throwable e) {
      // Spark throws checked exceptions without declaring them.
      scan.close();
      throw e;
    }
  }

  /**
   * A count over all ad units: exact on a small log, and scaled up from a sample on a large one.
   */
  public long inWholeLog(ToLongFunction<Reconciliation.LeftOut> count) {
    long sampled =
        adUnits().stream().map(unit -> unit.reconciliation().leftOut()).mapToLong(count).sum();
    return Math.round((double) sampled / ranking.rate());
  }

  /** The share of the log's auctions that ad units were ranked and reconciled on. */
  public double rankedShare() {
    return ranking.rate();
  }

  public BidLog log() {
    return scan.log;
  }

  /** The settings that the log was read with, completed by what the log says of its auctions. */
  public Settings settings() {
    return settings;
  }

  public RowCounts tally() {
    return tally;
  }

  public PriceProbe prices() {
    return scan.prices;
  }

  /** Whether the log names the winner of any auction. */
  public boolean tellsWins() {
    return Marks.any(scan.marks, Marks.WON | Marks.PAID);
  }

  /** Whether the log says what any winner paid, or implies it by naming a first-price winner. */
  public boolean tellsPayments() {
    return scan.tellsPayments();
  }

  /** The log's ad units that are in some package. */
  public List<String> packaged() {
    return adUnits().stream().flatMap(unit -> unit.totals().members().stream()).toList();
  }

  /** The damaged files that were left out. */
  public List<RowCounts.Damage> skipped() {
    return scan.skipped;
  }

  public String currency() {
    return currency;
  }

  /** Every ad unit, by today's revenue, largest first. */
  public List<UnitEstimate> adUnits() {
    return ranking.adUnits();
  }

  /** The median of the bids above 0. */
  public double medianBid() {
    return ranking.medianBid();
  }

  public Sampler sampler() {
    return new Sampler(scan, ranking.rules(), adUnits(), settings);
  }

  @Override
  public void close() {
    scan.close();
  }
}
