package dealsmith.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The ad units of a log of known answers, as tables of bids. */
public final class Cases {
  private Cases() {}

  /** One ad unit's auctions, with a column for each of the given advertisers. */
  public static double[][] bids(String log, String unit, List<String> advertisers) {
    Map<String, double[]> auctions = new LinkedHashMap<>();
    try (Stream<String> lines = Files.lines(Answers.CASES.resolve(log + ".csv"))) {
      lines
          .skip(1)
          .map(line -> line.split(",", -1))
          .filter(row -> row[1].equals(unit))
          .forEach(
              row -> {
                double[] bids =
                    auctions.computeIfAbsent(row[0], id -> new double[advertisers.size()]);
                int column = advertisers.indexOf(row[2]);
                if (column >= 0) {
                  bids[column] = Math.max(bids[column], Double.parseDouble(row[3]));
                }
              });
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return auctions.values().toArray(double[][]::new);
  }
}
