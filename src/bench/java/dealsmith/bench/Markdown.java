package dealsmith.bench;

import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Prints the benchmark's tables. */
final class Markdown {
  private Markdown() {}

  static void header(Object... names) {
    System.out.println();
    row(names);
    System.out.println("|---".repeat(names.length) + "|");
  }

  /** The header for rows of {@link #ratio}. */
  static void ratios() {
    header("Workload", "Seconds", "Beside", "Seconds", "Ratio", "Target");
  }

  static void ratio(String workload, double ours, String beside, double theirs, double target) {
    row(
        workload,
        ours,
        beside,
        theirs,
        times(ours / theirs),
        target + " x" + (ours / theirs > target ? ", missed" : ""));
  }

  static void row(Object... cells) {
    System.out.println(
        Stream.of(cells)
            .map(
                cell ->
                    cell instanceof Double figure
                        ? String.format(Locale.ROOT, "%.1f", figure)
                        : cell.toString())
            .collect(Collectors.joining(" | ", "| ", " |")));
  }

  static String times(double ratio) {
    return String.format(Locale.ROOT, "%.2f x", ratio);
  }
}
