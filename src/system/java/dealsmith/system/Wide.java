package dealsmith.system;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

/** Marks the cases that only {@code .ci/run --wide} runs. Any other run counts them as skipped. */
final class Wide {
  private Wide() {}

  /** Skips the calling test, unless this is the wide run. */
  static void only() {
    unless(false);
  }

  /** The same, but the cases for which {@code always} is true are part of every run. */
  static void unless(boolean always) {
    assumeTrue(always || isOn(), "Runs with -Dwide");
  }

  static boolean isOn() {
    return Boolean.getBoolean("wide");
  }
}
