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
import java.util.function.DoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A page to send to one buyer. It holds that buyer's own terms and figures, all gross, and nothing
 * else: even a line's priority would tell how many rivals stand before it.
 */
public record TermSheet(
    String advertiser,
    String currency,
    String period,
    String narrowedTo,
    boolean signed,
    boolean minimums,
    List<Line> lines,
    String impressions,
    String spend,
    @Nullable Comparison comparison) {
  public static final String FOLDER = "term-sheets/";

  private static final int LONGEST_STEM = 40;

  /** Windows keeps these for devices, whatever their ending. */
  private static final Pattern DEVICES = Pattern.compile("con|prn|aux|nul|(com|lpt)\\d");

  /** One deal. */
  public record Line(
      String adUnit,
      String members,
      String price,
      String share,
      String minImpressions,
      String impressions,
      String spend) {}

  /** What the buyer keeps either way. */
  public record Comparison(String signing, String declining, String difference) {}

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
    StoredSettings terms = new StoredSettings(summary);
    DoubleFunction<String> money = net -> Figures.money(terms.gross(net));
    Night night = summary.night();
    return new TermSheet(
        offer.advertiser(),
        summary.input().currency(),
        night == null
            ? "the period that we studied"
            : Figures.count(night.designedOn().size(), "day"),
        terms.narrowedToForBuyers().orElse(""),
        Offers.isSigned(offer),
        offer.lines().stream().anyMatch(line -> line.minShare() > 0),
        offer.lines().stream()
            .map(
                line ->
                    new Line(
                        line.adUnit(),
                        members(summary, line.adUnit()),
                        Offers.quote(line.grossPrice()),
                        Offers.share(line.minShare()),
                        Figures.count(line.minImpressions()),
                        Figures.count(line.impressions()),
                        money.apply(line.payment())))
            .toList(),
        Figures.count(offer.lines().stream().mapToDouble(Offer.Line::impressions).sum()),
        money.apply(offer.payment()),
        Ties.above(offer.surplus(), offer.surplusIfDeclines())
            ? new Comparison(
                money.apply(offer.surplus()),
                money.apply(offer.surplusIfDeclines()),
                money.apply(offer.surplus() - offer.surplusIfDeclines()))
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
