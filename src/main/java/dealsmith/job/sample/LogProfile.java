package dealsmith.job.sample;

import dealsmith.error.DealsmithException;
import dealsmith.io.input.BidLog;
import dealsmith.io.input.LogChecks;
import dealsmith.io.input.cursor.SkipReason;
import dealsmith.io.input.row.RowCounts;
import dealsmith.io.input.row.VendorFindings;
import dealsmith.io.input.settings.InputSettings;
import dealsmith.io.input.vendor.Marks;
import dealsmith.io.text.Figures;
import dealsmith.job.settings.Settings;
import dealsmith.result.Period;
import dealsmith.result.Segment;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** What one scan shows of a log. Its rows stay at hand for the {@link Sampler} until it closes. */
public final class LogProfile implements AutoCloseable {
  /** A log in which more than this share of the auctions fall in several segments is refused. */
  private static final double MOST_TORN = 0.02;

  private final Scan scan;
  private final Settings settings;
  private final boolean showsAuction;
  private final String currency;
  private final Ranking ranking;
  private final RowCounts tally;
  private final LogPeriod time;

  /** The profile of the ad units as they were scanned, which all others are views of. */
  private final LogProfile whole;

  private final SegmentNames names;
  private final Map<String, Segment> segments;

  /** In the whole profile, its own scan and those of all its views. */
  private final List<Scan> scans = new ArrayList<>();

  /** Whether this is the profile that the log was read into, and not a later view of it. */
  private boolean owned;

  private LogProfile(Scan scan, Settings given) {
    this.scan = scan;
    scans.add(scan);
    whole = this;
    names = SegmentNames.NONE;
    segments = Map.of();
    InputSettings input = given.input();
    LogChecks.requireBids(scan.log.name(), scan.tally, input);
    currency = LogChecks.currency(scan.log.name(), scan.tally, input.money());
    VendorFindings vendor = scan.tally.vendor();
    boolean oneMultiplier = vendor.lowestMultiplier() == vendor.highestMultiplier();
    double multiplier = oneMultiplier ? vendor.highestMultiplier() : 1;
    Settings stated = given.withInput(input.asLogged(vendor.secondPriceShare() == 1, multiplier));
    Settings ifSecond = given.withInput(input.asLogged(true, multiplier));
    boolean judged = input.auctionFromLog() && !input.sales().presetPaid() && scan.tellsPayments();
    List<Ranking> rankings =
        Ranking.underEach(scan, judged ? List.of(stated, ifSecond) : List.of(stated));
    PaidPrices.Kind paid =
        judged ? new PaidPrices(rankings.get(0).adUnits()).kind() : PaidPrices.Kind.TOO_FEW;
    boolean second = paid == PaidPrices.Kind.LESS_THAN_BID;
    showsAuction =
        second || paid == PaidPrices.Kind.OWN_BID || paid == PaidPrices.Kind.MULTIPLE_OF_BID;
    settings = second ? ifSecond : stated;
    ranking = rankings.get(second ? 1 : 0);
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
    time = new LogPeriod(scan.moments, tally.unclearTimes(), input.days());
  }

  private LogProfile(LogProfile parent, Division division) {
    whole = parent.whole;
    settings = whole.settings;
    showsAuction = whole.showsAuction;
    currency = whole.currency;
    tally = whole.tally;
    time = whole.time;
    names = division.names();
    segments = names.byName();
    scan = new Scan(whole.scan, division);
    whole.scans.add(scan);
    if (scan.torn > MOST_TORN) {
      throw DealsmithException.usage(
          "Setting ad-units.split-by is "
              + names.columns()
              + ", but in "
              + Figures.percent(scan.torn)
              + " of the auctions in "
              + scan.log.name()
              + " the bids differ in those columns. Split by columns that describe the impression,"
              + " such as its country, and not the bid.");
    }
    ranking = Ranking.of(scan, settings);
  }

  /**
   * Reads a log, or refuses it.
   *
   * @param limitRejected whether to refuse a log with too many rejected rows
   */
  public static LogProfile of(BidLog log, Settings settings, boolean limitRejected) {
    Scan scan = Scan.ofSoundFiles(log, settings);
    LogProfile profile = null;
    try {
      if (limitRejected) {
        LogChecks.requireFewRejected(log.name(), scan.tally, settings.input());
      }
      profile = new LogProfile(scan, settings);
      LogProfile split = profile.keeping(SegmentNames.Pinned.NONE);
      split.owned = true;
      return split;
    } catch (Throwable e) {
      // Spark throws checked exceptions without declaring them.
      (profile == null ? List.of(scan) : profile.scans).forEach(Scan::close);
      throw e;
    }
  }

  /**
   * The same log with the segments of an earlier run, whatever their size is here. An ad unit that
   * is named whole stays whole. This is a view: it needs no second read, and closes with this
   * profile.
   *
   * @param adUnits names from that run's results
   * @param noOthers whether the names list every segment of their ad units
   */
  public LogProfile keeping(Collection<String> adUnits, boolean noOthers) {
    return keeping(new SegmentNames.Pinned(Set.copyOf(adUnits), noOthers));
  }

  private LogProfile keeping(SegmentNames.Pinned pinned) {
    InputSettings.Segments split = settings.input().segments();
    if (split.columns().isEmpty()) {
      return this;
    }
    SegmentNames chosen = SegmentNames.choose(whole.scan, whole.ranking, split, pinned);
    return chosen.equals(names) ? this : new LogProfile(this, new Division(chosen, null, 1));
  }

  /**
   * A view of the log as if all its traffic had been one arm of an experiment. Its tally and its
   * period stay the whole log's.
   *
   * @param share the arm's share of the traffic, by which every count and sum is divided
   */
  public LogProfile ofArm(String arm, double share) {
    return new LogProfile(this, new Division(names, arm, share));
  }

  /** Whether any row names the arm of an experiment. */
  public boolean tellsArms() {
    return scan.arms;
  }

  /** The time that the log covers, or null if nothing tells it. */
  public @Nullable Period period() {
    return time.period();
  }

  public LogPeriod time() {
    return time;
  }

  /** The segment that has this name among the ad units, or null if that ad unit is whole. */
  public @Nullable Segment segment(String adUnit) {
    return segments.get(adUnit);
  }

  /** The share of the auctions whose rows disagree on their segment. */
  public double tornShare() {
    return scan.torn;
  }

  /** The ad units before they are split or cut down to an arm. */
  List<UnitEstimate> wholeAdUnits() {
    return whole.adUnits();
  }

  /**
   * A count over all ad units: exact on a small log, and scaled up from a sample on a large one.
   */
  public long inWholeLog(ToLongFunction<Reconciliation.LeftOut> count) {
    long sampled =
        adUnits().stream().map(unit -> unit.reconciliation().leftOut()).mapToLong(count).sum();
    return Math.round((double) sampled / rankedShare());
  }

  /** The share of the log's auctions that ad units were ranked and reconciled on. */
  public double rankedShare() {
    return ranking.rate() * scan.share;
  }

  public BidLog log() {
    return scan.log;
  }

  /** The settings that the log was read with, completed by what the log says of its auctions. */
  public Settings settings() {
    return settings;
  }

  /** Whether the kind of auction was left to the log, and its payments settled it. */
  public boolean showsAuction() {
    return showsAuction;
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
    return wholeAdUnits().stream().flatMap(unit -> unit.totals().members().stream()).toList();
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
    if (owned) {
      whole.scans.forEach(Scan::close);
    }
  }
}
