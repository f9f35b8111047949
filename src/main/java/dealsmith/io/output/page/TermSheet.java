package dealsmith.io.output.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import dealsmith.common.Ties;
import dealsmith.io.config.StoredSettings;
import dealsmith.io.output.report.Offers;
import dealsmith.io.text.Figures;
import dealsmith.result.AdUnit;
import dealsmith.result.Night;
import dealsmith.result.Offer;
import dealsmith.result.Summary;
import java.text.Normalizer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A page to send to one buyer. It holds that buyer's own terms and figures, all gross, and nothing
 * else: even a deal's priority would tell how many rivals stand before it.
 */
public record TermSheet(
    String advertiser,
    String currency,
    String period,
    String narrowedTo,
    boolean signed,
    boolean minimums,
    List<Row> deals,
    double impressions,
    double spend,
    @Nullable Comparison comparison) {
  public static final String FOLDER = "term-sheets/";

  private static final int LONGEST_STEM = 40;

  /** Windows keeps these for devices, whatever their ending. */
  private static final Pattern DEVICES = Pattern.compile("con|prn|aux|nul|(com|lpt)\\d");

  /** One deal, with its CPM and its expected spend gross. */
  record Row(
      String adUnit,
      String members,
      double price,
      double minShare,
      double minImpressions,
      double impressions,
      double spend) {}

  /** What the buyer keeps either way. */
  record Comparison(double signing, double declining, double difference) {}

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

    Night night = summary.night();
    return new TermSheet(
        offer.advertiser(),
        summary.input().currency(),
        night == null
            ? "the period that we studied"
            : Figures.count(night.designedOn().size(), "day"),
        settings.narrowedToForBuyers().orElse(""),
        Offers.isSigned(offer),
        offer.lines().stream().anyMatch(deal -> deal.minShare() > 0),
        offer.lines().stream()
            .map(
                deal ->
                    new Row(
                        deal.adUnit(),
                        members(summary, deal.adUnit()),
                        deal.grossPrice(),
                        deal.minShare(),
                        deal.minImpressions(),
                        deal.impressions(),
                        settings.gross(deal.payment())))
            .toList(),
        offer.lines().stream().mapToDouble(Offer.Line::impressions).sum(),
        settings.gross(offer.payment()),
        Ties.above(offer.surplus(), offer.surplusIfDeclines())
            ? new Comparison(
                settings.gross(offer.surplus()),
                settings.gross(offer.surplusIfDeclines()),
                settings.gross(offer.surplus() - offer.surplusIfDeclines()))
            : null);
  }

  private static String members(Summary summary, String adUnit) {
    return summary.adUnits().stream()
        .filter(unit -> unit.adUnit().equals(adUnit))
        .map(AdUnit::members)
        .filter(Objects::nonNull)
        .flatMap(List::stream)
        .collect(Collectors.joining(", "));
  }
}
