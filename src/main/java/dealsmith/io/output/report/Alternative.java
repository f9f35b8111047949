package dealsmith.io.output.report;

import dealsmith.io.text.Figures;

/**
 * Something that the publisher can do, or that can befall it, and the money that it then makes.
 *
 * @param today the revenue of today's auction
 * @param advised whether the report's action is to take this alternative
 */
public record Alternative(String label, double today, double gain, boolean advised) {
  public double revenue() {
    return today + gain;
  }

  /** The gain as a percentage of today's revenue, or nothing if today earned nothing. */
  public String onToday() {
    return today > 0 ? change() + " on today" : "";
  }

  public String change() {
    return Figures.change(gain, today);
  }
}
