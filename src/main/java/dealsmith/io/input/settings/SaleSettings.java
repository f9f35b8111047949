package dealsmith.io.input.settings;

import dealsmith.io.config.CheckedConfig;
import java.io.Serializable;
import java.util.function.Predicate;

/**
 * How to tell what became of a bid. A vendor's reader adds its own rules to a setting only while
 * the setting has the preset's value.
 *
 * @param committed a condition, {@code none}, or blank to infer it from the payments
 */
public record SaleSettings(
    String preset,
    String winner,
    String committed,
    boolean presetWinner,
    boolean presetCommitted,
    boolean presetPaid)
    implements Serializable {
  static SaleSettings read(CheckedConfig values) {
    Predicate<String> fromPreset =
        key -> !values.text(key).isBlank() && values.text(key).equals(values.presetText(key));
    return new SaleSettings(
        values.text("input.preset"),
        values.text("input.winner"),
        values.text("input.committed"),
        fromPreset.test("input.winner"),
        fromPreset.test("input.committed"),
        fromPreset.test("input.columns.paid"));
  }

  /** Whether a log that names no winner at all is at fault. Most vendors' logs need name none. */
  public boolean requiresWinners() {
    return !winner.isBlank() && (!presetWinner || preset.equals("ad-manager"));
  }
}
