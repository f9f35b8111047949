package dealsmith.job.offer;

import dealsmith.error.DealsmithException;
import dealsmith.io.input.row.RowCounts;
import dealsmith.io.text.Figures;
import dealsmith.job.sample.LogProfile;
import dealsmith.job.sample.UnitEstimate;
import dealsmith.result.Offer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Where the talks stand: the lines of earlier offers, and what each buyer has said. */
public record Negotiation(List<Line> lines) {
  /** Before any offer is made. */
  public static final Negotiation NONE = new Negotiation(List.of());

  /** What a buyer has said. */
  public enum Status {
    OFFERED,
    SIGNED,
    DECLINED;

    /** As sheets and summaries spell it. */
    public String id() {
      return name().toLowerCase(Locale.ROOT);
    }

    /** In any letter case. */
    public static Optional<Status> named(String id) {
      return Stream.of(values()).filter(status -> status.id().equalsIgnoreCase(id)).findFirst();
    }
  }

  /**
   * One line of an earlier offer.
   *
   * @param where its file and row, for messages
   */
  public record Line(
      String where,
      String advertiser,
      String adUnit,
      int priority,
      double price,
      double minShare,
      Status status) {}

  /** As a stored result has it. */
  public static Negotiation of(String file, List<Offer> offers) {
    List<Line> lines = new ArrayList<>();
    for (Offer offer : offers) {
      String where = file + ", offer to " + RowCounts.brief(String.valueOf(offer.advertiser()));
      Status status =
          Status.named(offer.status())
              .orElseThrow(
                  () ->
                      DealsmithException.input(
                          where
                              + ": status is "
                              + RowCounts.brief(String.valueOf(offer.status()))
                              + ". Give offered, signed or declined."));
      if (offer.advertiser() == null || offer.lines() == null) {
        throw DealsmithException.input(
            where + ": advertiser or lines is missing. Restore the file.");
      }
      offer
          .lines()
          .forEach(
              line ->
                  lines.add(
                      new Line(
                          where,
                          offer.advertiser(),
                          line.adUnit(),
                          line.priority(),
                          line.price(),
                          line.minShare(),
                          status)));
    }
    return new Negotiation(lines);
  }

  /** The buyers with a status, in name order. */
  public Set<String> buyers(Status status) {
    return lines.stream()
        .filter(line -> line.status == status)
        .map(Line::advertiser)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** The signed lines of an ad unit, in priority order. */
  public List<Line> signedOn(String adUnit) {
    return lines.stream()
        .filter(line -> line.status == Status.SIGNED && line.adUnit.equals(adUnit))
        .sorted(Comparator.comparingInt(Line::priority))
        .toList();
  }

  /**
   * Refuses a line whose ad unit or advertiser the log does not have, since that is likely a slip.
   */
  public void requireKnownTo(LogProfile profile) {
    if (lines.isEmpty()) {
      return;
    }
    List<String> adUnits = profile.adUnits().stream().map(UnitEstimate::name).toList();
    Set<String> bidding =
        profile.bidding(lines.stream().map(Line::advertiser).collect(Collectors.toSet()));
    for (Line line : lines) {
      if (!adUnits.contains(line.adUnit)) {
        throw DealsmithException.input(
            line.where
                + ": ad_unit is "
                + RowCounts.brief(line.adUnit)
                + ", which "
                + profile.log().name()
                + " does not have. Its own are "
                + Figures.some(adUnits)
                + ". Correct the name, set ad-units.packages if it is a package, or delete the"
                + " row.");
      }
      if (!bidding.contains(line.advertiser)) {
        throw DealsmithException.input(
            line.where
                + ": advertiser is "
                + RowCounts.brief(line.advertiser)
                + ", who has no bid in "
                + profile.log().name()
                + ". Correct the name, or delete the row.");
      }
    }
  }
}
