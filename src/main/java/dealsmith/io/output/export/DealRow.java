package dealsmith.io.output.export;

import dealsmith.result.AdUnit;
import dealsmith.result.Deal;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** A deal with the ad unit and mechanism that it belongs to: a row of the flat exports. */
public record DealRow(Summary summary, AdUnit unit, String mechanism, Deal deal) {
  public static final String PROPOSAL = "proposal";

  /** All deals of a summary, the proposal's first. */
  static List<DealRow> of(Summary summary) {
    List<DealRow> proposed = new ArrayList<>();
    List<DealRow> studied = new ArrayList<>();
    for (AdUnit unit : summary.adUnits()) {
      Optional.ofNullable(unit.proposal())
          .ifPresent(
              proposal ->
                  proposal
                      .deals()
                      .forEach(deal -> proposed.add(new DealRow(summary, unit, PROPOSAL, deal))));
      unit.mechanisms()
          .forEach(
              (id, result) ->
                  Optional.ofNullable(result.deals())
                      .ifPresent(
                          deals ->
                              deals.forEach(
                                  deal -> studied.add(new DealRow(summary, unit, id, deal)))));
    }
    proposed.addAll(studied);
    return proposed;
  }

  /** The numeric columns, in order. */
  public static Map<String, ToDoubleFunction<Deal>> figures() {
    Map<String, ToDoubleFunction<Deal>> figures = new LinkedHashMap<>();
    figures.put("price", Deal::price);
    figures.put("min_share", Deal::minShare);
    figures.put("min_impressions", Deal::minImpressions);
    figures.put("min_spend", Deal::minSpend);
    figures.put("threshold", Deal::threshold);
    figures.put("opportunity_cost", Deal::opportunityCost);
    figures.put("reach", Deal::reach);
    figures.put("impressions", Deal::impressions);
    figures.put("payment", Deal::payment);
    figures.put("value", Deal::value);
    return figures;
  }
}
