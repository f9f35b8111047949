package dealsmith.io.output.export;

import static java.util.Objects.requireNonNullElse;

import dealsmith.io.config.ContractTerms;
import dealsmith.io.config.StoredSettings;
import dealsmith.io.output.floors.FloorFiles;
import dealsmith.io.output.floors.PricingRules;
import dealsmith.result.Period;
import dealsmith.result.Summary;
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
    return rules.isEmpty()
        ? Map.of()
        : Map.of(
            FloorFiles.PRICING_RULES, ruleColumns(summary, rules.get(0).arm() != null).csv(rules));
  }

  /** The sheet of deals by its name, with the buyers in turn. */
  static Map<String, byte[]> deals(Summary summary) {
    return Map.of(
        "preferred-deals.csv",
        dealColumns(summary)
            .csv(
                ExportedDeal.of(summary).stream()
                    .sorted(Comparator.comparingInt(AdManagerSheets::turn))
                    .toList()));
  }

  private static Table<PricingRules.Rule> ruleColumns(Summary summary, boolean experiment) {
    Table<PricingRules.Rule> sheet =
        new Table<PricingRules.Rule>().text("name", PricingRules.Rule::name);
    if (experiment) {
      sheet
          .text("arm", rule -> rule.arm() == null ? null : rule.arm().name())
          .number("share", rule -> rule.arm() == null ? null : rule.arm().share());
    }
    return ResultTables.sheet(
        summary,
        sheet
            .text("ad_units", rule -> String.join(LIST, rule.targeting().adUnits()))
            .text("targeting", rule -> rule.targeting().where())
            .text("advertiser", rule -> rule.floor().advertiser())
            .text("except_advertisers", rule -> String.join(LIST, rule.except()))
            .number("floor", rule -> rule.floor().floor())
            .text("currency", rule -> summary.input().currency()));
  }

  /** Signed offers, which have no turn, come first. */
  private static int turn(ExportedDeal deal) {
    return deal.offer() == null ? 0 : requireNonNullElse(deal.offer().turn(), 0);
  }

  private static Table<ExportedDeal> dealColumns(Summary summary) {
    StoredSettings settings = new StoredSettings(summary);
    ContractTerms contract = settings.contract();
    Double logDays = settings.logDays();
    long days = requireNonNullElse(contract.days(), (long) Period.MONTH);
    return ResultTables.sheet(
        summary,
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
            .text("additional_terms", ExportedDeal::contractTerms));
  }
}
