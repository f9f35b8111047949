package dealsmith.io.config;

import static java.util.Objects.requireNonNull;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigValueFactory;
import dealsmith.result.Summary;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The settings that a summary was made with. One from an earlier release lacks the later ones. */
public final class StoredSettings {
  /** The AND or OR between two parts of a condition, outside quotes. */
  private static final Pattern CONNECTIVE =
      Pattern.compile("(?i)(?=\\b(?:AND|OR)\\b(?:[^']*+'[^']*+')*+[^']*+$)");

  private final Summary summary;
  private final Config settings;

  public StoredSettings(Summary summary) {
    this.summary = summary;
    settings = ConfigValueFactory.fromMap(summary.settings()).toConfig();
  }

  /** A numeric setting, or 0 if the summary has none. */
  public double number(String key) {
    return settings.hasPath(key) ? settings.getDouble(key) : 0;
  }

  /**
   * The shading that the user set for all buyers, or 0 if none was, or an estimate was asked for.
   */
  public double givenShading() {
    String key = "input.bid-shading";
    return (settings.hasPath(key) && settings.getString(key).equals("estimate")) ? 0 : number(key);
  }

  public boolean isOn(String key) {
    return settings.hasPath(key) && settings.getBoolean(key);
  }

  public boolean usesPreset(String preset) {
    return text("input.preset").equals(preset);
  }

  public List<String> excluded() {
    return settings.hasPath("terms.exclude")
        ? new CheckedConfig(settings).list("terms.exclude")
        : List.of();
  }

  /** The most that each buyer may pay by its deals over the log's period. */
  public Map<String, Double> budgets() {
    return byBuyer("terms.budgets");
  }

  /** The same for a month. */
  public Map<String, Double> monthlyBudgets() {
    return byBuyer("terms.monthly-budgets");
  }

  /** The buyers that have a shading of their own. There are none at second price. */
  public Map<String, Double> buyerShadings() {
    if (!firstPrice()) {
      return Map.of();
    }
    Map<String, Double> shadings = byBuyer("input.buyer-shading");
    if (shadingIsMeasured()) {
      requireNonNull(summary.input().measuredShading())
          .forEach(buyer -> shadings.put(buyer.advertiser(), buyer.shading()));
    }
    return shadings;
  }

  /** Whether the figures rest on shadings that an experiment measured. */
  public boolean shadingIsMeasured() {
    return summary.input().measuredShading() != null
        && !Boolean.TRUE.equals(summary.input().whatIf())
        && (summary.experiment() == null || summary.experiment().waiting() == null);
  }

  public boolean isPlan() {
    return summary.steps() != null;
  }

  /**
   * The server that the floors are for, as the setting spells it, or "" in an earlier release's.
   */
  public String target() {
    return text("floors.target");
  }

  /** The file of the experiment that ran, or "" if none was named. */
  public String experimentFile() {
    return text("experiment.file");
  }

  public ContractTerms contract() {
    return settings.hasPath("term-sheet")
        ? ContractTerms.read(new CheckedConfig(settings))
        : ContractTerms.BLANK;
  }

  /** The days that the summary's money and impressions are for, or null if that is not known. */
  public @Nullable Double logDays() {
    if (summary.input().period() != null) {
      return summary.input().period().days();
    }
    return summary.night() == null ? null : Double.valueOf(summary.night().designedOn().size());
  }

  private Map<String, Double> byBuyer(String setting) {
    Map<String, Double> numbers = new TreeMap<>();
    if (settings.hasPath(setting)) {
      new CheckedConfig(settings)
          .named(setting, "{ acme = 1 }")
          .forEach((buyer, key) -> numbers.put(buyer, number(key)));
    }
    return numbers;
  }

  /** Whether each offer holds whichever later ones are signed, and not only if all are. */
  public boolean signsInTurn() {
    return text("terms.signing").equals("in-turn");
  }

  public double fee() {
    return number("terms.fee");
  }

  /** A price or an amount as the buyer sees it, with the exchange's fee. */
  public double gross(double net) {
    return net / (1 - fee());
  }

  /** Whether no fee is set although the preset's exchange logs its bids net of one. */
  public boolean feeIsMissing() {
    return fee() == 0 && (usesPreset("ad-manager") || usesPreset("xandr"));
  }

  /** Whether each offer was priced so that its buyer is better off signing. */
  public boolean walkAway() {
    return text("terms.pricing").equals("walk-away") && isOn("terms.minimum-purchase");
  }

  /** Whether the log may have no column for the ad unit, and so be one ad unit named all. */
  public boolean adUnitIsOptional() {
    String column = text("input.columns.ad-unit");
    return column.isEmpty() || column.endsWith("?");
  }

  /** What one unit of each other currency is worth in the currency of the results. */
  public Map<String, Double> currencyRates() {
    return settings.hasPath("input.currency-rates")
        ? new CheckedConfig(settings).positiveNumbers("input.currency-rates")
        : Map.of();
  }

  /**
   * What the log was narrowed to, for a buyer to read: the parts that name a rival are withheld.
   */
  public Optional<String> narrowedToForBuyers() {
    List<String> hidden =
        Stream.concat(
                Stream.of(text("input.columns.advertiser").split("[|?]")),
                summary.adUnits().stream()
                    .flatMap(unit -> unit.advertisers().stream())
                    .map(name -> "'" + name + "'"))
            .filter(word -> !word.isEmpty())
            .map(word -> word.toLowerCase(Locale.ROOT))
            .toList();
    return Optional.ofNullable(summary.input().narrowedTo())
        .map(
            condition ->
                CONNECTIVE
                    .splitAsStream(condition)
                    .map(
                        part ->
                            hidden.stream().anyMatch(part.toLowerCase(Locale.ROOT)::contains)
                                ? part.replaceFirst(
                                    "(?is)^((?:AND|OR)\\b)?.*", "$1 [a condition on buyers] ")
                                : part)
                    .collect(Collectors.joining())
                    .strip());
  }

  private String text(String key) {
    return settings.hasPath(key) ? settings.getString(key) : "";
  }

  /** Whether the figures take winners to pay their own bids. */
  public boolean firstPrice() {
    return summary.input().auction().equals("first-price");
  }
}
