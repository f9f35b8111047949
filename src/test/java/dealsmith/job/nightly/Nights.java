package dealsmith.job.nightly;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.testing.Cli;
import java.nio.file.Path;
import java.util.List;

/** A folder of daily logs, a folder for their results, and the settings of every run on them. */
final class Nights {
  /** The cheapest settings that still give a proposal, for tests that are not about its design. */
  static final List<String> QUICK = List.of("mechanisms=[]", "tiers=1", "held-out.enabled=false");

  /** A signs for three at 6.4 and B for two at 2, which earns 23.2 against the auction's 13. */
  static final double[][] USUAL = {{10, 4}, {8, 9}, {1, 3}, {0, 2}, {6, 0}};

  final Path logs = Cli.scratch();
  final Path results = Cli.scratch();
  private final Object[] settings;

  /** Takes settings as {@link Cli#words} does. */
  Nights(Object... settings) {
    this.settings = settings;
  }

  /** The place of a day's log. */
  Path log(Object date) {
    return logs.resolve("date=" + date + "/part.csv");
  }

  /** The command's arguments, as {@link Cli#words} takes them. */
  Object[] command(Object... more) {
    return new Object[] {"nightly", "--input", logs, "--output", results, settings, more};
  }

  Cli run(Object... more) {
    return Cli.run(command(more));
  }

  JsonNode summary(String date) {
    return Cli.json(results.resolve("date=" + date + "/summary.json"));
  }
}
