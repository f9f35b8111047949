package dealsmith.io.output.export;

import static java.util.Objects.requireNonNullElse;

import dealsmith.io.config.ContractTerms;
import dealsmith.io.config.StoredSettings;
import dealsmith.io.output.floors.FloorFiles;
import dealsmith.io.output.floors.PricingRules;
import dealsmith.result.Period;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** A plan's pricing rules and deals, as sheets to key into Ad Manager. */
final class AdManagerSheets {
  /** What parts the names in one cell. */
  private static final String LIST = "; ";

  private AdManagerSheets() {}

  /** The sheet of rules by its name, unless it has no rows. */
  static Map<String, byte[]> rules(Summary summary) {
    List<PricingRules.Rule> rules = new PricingRules(summary).rules();
    Table<PricingRules.Rule> sheet =
        new Table<PricingRules.Rule>().text("name", PricingRules.Rule::name);
    if (rules.stream().anyMatch(rule -> rule.arm() != null)) {
      sheet
          .text("arm", rule -> rule.arm() == null ? null : rule.arm().name())
          .number("share", rule -> rule.arm() == null ? null : rule.arm().share());
    }
    sheet
        .text("ad_units", rule -> String.join(LIST, rule.targeting().adUnits()))
        .text("targeting", rule -> rule.targeting().where())
        .text("advertiser", rule -> rule.floor().advertiser())
        .text("except_advertisers", rule -> String.join(LIST, rule.except()))
        .number("floor", rule -> rule.floor().floor())
        .text("currency", rule -> summary.input().currency());
    return rules.isEmpty()
        ? Map.of()
        : Map.of(FloorFiles.PRICING_RULES, ResultTables.sheet(summary, sheet).csv(rules));
  }

  /** Signed offers, which have no turn, come first. */
  private static int turn(ExportedDeal deal) {
    return deal.offer() == null ? 0 : requireNonNullElse(deal.offer().turn(), 0);
  }

  /** The sheet of deals by its name, with the buyers in turn. */
  static Map<String, byte[]> deals(Summary summary) {
    StoredSettings settings = new StoredSettings(summary);
    ContractTerms contract = settings.contract();
    Double logDays = settings.logDays();
    long days = requireNonNullElse(contract.days(), (long) Period.MONTH);
    Table<ExportedDeal> sheet =
        new Table<ExportedDeal>()
            .text("name", ExportedDeal::name)
            .text("advertiser", deal -> deal.deal().advertiser())
            .text("status", deal -> deal.offer() == null ? null : deal.offer().status())
            .text("deal_id", ExportedDeal::id)
            .text("ad_units", deal -> String.join(LIST, deal.targeting().adUnits()))
            .text("targeting", deal -> deal.targeting().where())
            .date("start", deal -> contract.start())
            .date("end", deal -> contract.end())
            .number("rate", deal -> AdManagerDeals.micros(deal) / 1e6)
            .text("currency", deal -> summary.input().currency())
            .whole(
                "estimated_minimum_impressions",
                deal -> AdManagerDeals.minimum(deal, logDays == null ? 1 : days / logDays))
            .text(
                "minimum_is_for",
                deal ->
                    logDays == null
                        ? "the period of the log"
                        : contract.days() == null ? Period.MONTH + " days" : "start to end")
            .text("additional_terms", ExportedDeal::termsForBuyer);
    List<ExportedDeal> deals = new ArrayList<>(ExportedDeal.of(summary));
    deals.sort(Comparator.comparingInt(AdManagerSheets::turn));
    return Map.of("preferred-deals.csv", ResultTables.sheet(summary, sheet).csv(deals));
  }
}
