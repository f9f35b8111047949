package dealsmith.io.input;

import dealsmith.io.input.LogFiles.LogFile;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Hours that were delivered more than once, as in {@code 2026/01/05/17/20260105183000/part}. */
final class Deliveries {
  /** An hour, and then the second at which it was processed. */
  private static final Pattern STAMPED =
      Pattern.compile("(.*(?<!\\d)20\\d\\d(?:\\D{0,8}\\d\\d){3}(\\D{1,24}))(20\\d{12})(?!\\d)");

  private record Delivery(String hour, String stamp) {}

  private Deliveries() {}

  /** The files of each hour's latest delivery, and those whose paths name none. */
  static List<LogFile> latest(List<LogFile> files) {
    Map<String, String> latest = new HashMap<>();
    files.stream()
        .flatMap(file -> of(file).stream())
        .forEach(one -> latest.merge(one.hour, one.stamp, BinaryOperator.maxBy(String::compareTo)));
    return files.stream()
        .filter(file -> of(file).map(one -> one.stamp.equals(latest.get(one.hour))).orElse(true))
        .toList();
  }

  private static Optional<Delivery> of(LogFile file) {
    Matcher path = STAMPED.matcher(file.name());
    if (!path.lookingAt()) {
      return Optional.empty();
    }
    // Files that lie side by side in an hour's folder may be its parts, each with its own time.
    boolean mayBePart = path.group(2).contains("/") && file.name().indexOf('/', path.end()) < 0;
    return mayBePart ? Optional.empty() : Optional.of(new Delivery(path.group(1), path.group(3)));
  }
}
