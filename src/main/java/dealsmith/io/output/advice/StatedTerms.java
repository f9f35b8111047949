package dealsmith.io.output.advice;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigValueFactory;
import dealsmith.io.config.CheckedConfig;
import dealsmith.result.Summary;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The settings that a summary was made with. One from an earlier release lacks the later ones. */
public final class StatedTerms {
  private final Config settings;

  public StatedTerms(Summary summary) {
    settings = ConfigValueFactory.fromMap(summary.settings()).toConfig();
  }

  /** A numeric setting, or 0 if the summary has none. */
  public double number(String key) {
    return settings.hasPath(key) ? settings.getDouble(key) : 0;
  }

  public boolean isOn(String key) {
    return settings.hasPath(key) && settings.getBoolean(key);
  }

  public boolean usesPreset(String preset) {
    return settings.hasPath("input.preset") && settings.getString("input.preset").equals(preset);
  }

  public List<String> excluded() {
    return settings.hasPath("terms.exclude")
        ? new CheckedConfig(settings).list("terms.exclude")
        : List.of();
  }

  public Map<String, Double> budgets() {
    Map<String, Double> budgets = new TreeMap<>();
    if (settings.hasPath("terms.budgets")) {
      new CheckedConfig(settings)
          .named("terms.budgets", "{ acme = 5000 }")
          .forEach((advertiser, key) -> budgets.put(advertiser, number(key)));
    }
    return budgets;
  }

  public double fee() {
    return number("terms.fee");
  }

  /** A price or an amount as the buyer sees it, with the exchange's fee. */
  public double gross(double net) {
    return net / (1 - fee());
  }
}
