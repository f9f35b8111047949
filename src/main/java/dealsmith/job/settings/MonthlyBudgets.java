package dealsmith.job.settings;

import dealsmith.core.design.Terms;
import dealsmith.error.DealsmithException;
import dealsmith.io.config.CheckedConfig;
import dealsmith.io.input.cursor.WholeNumberIds;
import dealsmith.result.Period;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Turns {@code terms.monthly-budgets} into budgets for the period that a log covers. */
public final class MonthlyBudgets {
  private static final String KEY = "terms.monthly-budgets";

  private MonthlyBudgets() {}

  /** The terms to design with. A buyer that has both kinds of budget is held to the lower. */
  public static Terms terms(Settings settings, @Nullable Period period) {
    CheckedConfig values = settings.checked();
    Terms.Buyers buyers = settings.terms().buyers();
    Map<String, Double> budgets = new TreeMap<>(buyers.budgets());
    for (Map.Entry<String, String> buyer : values.named(KEY, "{ acme = 5000 }").entrySet()) {
      double monthly = values.money(buyer.getValue());
      if (period == null) {
        throw DealsmithException.usage(
            "Setting "
                + KEY
                + " needs the number of days that the log covers, and the log has no times or day"
                + " folders. Set input.days, or give terms.budgets for the whole log.");
      }
      budgets.merge(
          WholeNumberIds.plain(buyer.getKey()), monthly * period.days() / Period.MONTH, Math::min);
    }
    return settings.terms().with(new Terms.Buyers(buyers.most(), budgets, buyers.excluded()));
  }
}
