package dealsmith.io.output.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import dealsmith.io.config.ContractTerms;
import dealsmith.io.config.StoredSettings;
import dealsmith.io.output.floors.Targeting;
import dealsmith.io.output.floors.TrafficSlices;
import dealsmith.io.output.report.Offers;
import dealsmith.result.AdUnit;
import dealsmith.result.Observed;
import dealsmith.result.Offer;
import dealsmith.result.Period;
import dealsmith.result.Summary;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A page for one buyer to sign. It holds that buyer's own terms and purchases, all gross, and
 * nothing else: a deal's priority would tell how many rivals stand before it, and what we think the
 * buyer gains would tell how much more it could be asked.
 *
 * @param monthly whether volumes and money are per month, and not for the whole log
 * @param draft whether the prices rest on a shading that nobody has measured
 * @param present what the log says that the buyer bought on the offer's ad units
 */
public record TermSheet(
    String advertiser,
    ContractTerms contract,
    String currency,
    boolean monthly,
    String narrowedTo,
    boolean signed,
    boolean draft,
    List<Row> deals,
    List<Purchase> present) {
  public static final String FOLDER = "term-sheets/";

  private static final int LONGEST_STEM = 40;

  /** Windows keeps these for devices, whatever their ending. */
  private static final Pattern DEVICES = Pattern.compile("con|prn|aux|nul|(com|lpt)\\d");

  /** One deal, with its CPM and its expected spend gross. */
  record Row(
      String id,
      String adUnit,
      String targeting,
      double price,
      double minShare,
      double minImpressions,
      double impressions,
      double spend) {}

  /** What the buyer bought on an ad unit, through the auction or a deal that it already has. */
  record Purchase(
      String adUnit, String through, @Nullable Double cpm, double impressions, double spend) {}

  /** A page for each offer that is not declined, by file name. */
  public static Map<String, byte[]> of(Summary summary) {
    Map<String, byte[]> pages = new LinkedHashMap<>();
    for (Offer offer : Offers.standing(summary)) {
      pages.put(fileName(offer.advertiser()), Pages.render("term-sheet.html", of(summary, offer)));
    }
    return pages;
  }

  /**
   * A plain lower-case name is its own file's. Any other gets a digest after two hyphens, which no
   * plain name has, so that two names share no file even on a disk that ignores case.
   */
  static String fileName(String advertiser) {
    String letters =
        Normalizer.normalize(advertiser, Normalizer.Form.NFKD)
            .replaceAll("\\p{M}", "")
            .toLowerCase(Locale.ROOT)
            .replaceAll("[^a-z0-9]+", "-");
    String stem =
        letters.substring(0, Math.min(LONGEST_STEM, letters.length())).replaceAll("^-|-$", "");
    if (!stem.isEmpty() && stem.equals(advertiser) && !DEVICES.matcher(stem).matches()) {
      return FOLDER + stem + ".html";
    }
    String digest = UUID.nameUUIDFromBytes(advertiser.getBytes(UTF_8)).toString().replace("-", "");
    return FOLDER + (stem.isEmpty() ? "buyer" : stem) + "--" + digest.substring(0, 12) + ".html";
  }

  private static TermSheet of(Summary summary, Offer offer) {
    StoredSettings settings = new StoredSettings(summary);
    TrafficSlices traffic = new TrafficSlices(summary);
    Double days = settings.logDays();
    double scale = days == null ? 1 : Period.MONTH / days;
    List<Row> deals = new ArrayList<>();
    for (Offer.Line deal : offer.lines()) {
      Targeting targeting = traffic.targeting(deal.adUnit());
      deals.add(
          new Row(
              Offers.dealId(offer, deal),
              String.join(", ", targeting.adUnits()),
              targeting.where(),
              deal.grossPrice(),
              deal.minShare(),
              scale * deal.minImpressions(),
              scale * deal.impressions(),
              scale * settings.gross(deal.payment())));
    }
    List<Purchase> present = new ArrayList<>();
    for (String name : Offers.adUnits(offer)) {
      for (AdUnit unit : summary.adUnits()) {
        if (unit.adUnit().equals(name)) {
          Targeting targeting = traffic.targeting(name);
          present.addAll(
              purchases(unit.observed(), offer.advertiser(), targeting, settings, scale));
        }
      }
    }
    return new TermSheet(
        offer.advertiser(),
        settings.contract(),
        summary.input().currency(),
        days != null,
        settings.narrowedToForBuyers().orElse(""),
        Offers.isSigned(offer),
        settings.firstPrice() && !settings.shadingIsMeasured() && !Offers.isSigned(offer),
        deals,
        present);
  }

  /** What a buyer bought on one ad unit. Nothing is known of that where the log has no payments. */
  private static List<Purchase> purchases(
      @Nullable Observed observed,
      String buyer,
      Targeting targeting,
      StoredSettings settings,
      double scale) {
    if (observed == null || observed.byAdvertiser() == null) {
      return List.of();
    }
    String adUnit = String.join(", ", targeting.adUnits());
    String auction = ("In the auction " + targeting.where()).strip();
    Observed.Bought bought = observed.byAdvertiser().get(buyer);
    List<Purchase> purchases = new ArrayList<>();
    purchases.add(
        bought == null
            ? new Purchase(adUnit, auction, null, 0, 0)
            : new Purchase(
                adUnit,
                auction,
                settings.gross(bought.cpm()),
                scale * bought.impressions(),
                scale * settings.gross(bought.revenue())));
    for (Observed.ExistingDeal deal : observed.deals()) {
      if (deal.committed() && deal.advertiser().equals(buyer) && deal.price() != null) {
        purchases.add(
            new Purchase(
                adUnit,
                "Under your present deal "
                    + Objects.toString(deal.id(), "")
                    + " "
                    + targeting.where(),
                settings.gross(deal.price()),
                scale * deal.impressions(),
                scale * settings.gross(deal.revenue())));
      }
    }
    return purchases;
  }

  String per() {
    return monthly ? " a month" : "";
  }

  boolean minimums() {
    return deals.stream().anyMatch(deal -> deal.minShare > 0);
  }

  double impressions() {
    return deals.stream().mapToDouble(Row::impressions).sum();
  }

  double spend() {
    return deals.stream().mapToDouble(Row::spend).sum();
  }
}
