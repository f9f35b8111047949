package dealsmith.io.output.publish;

import static java.nio.charset.StandardCharsets.UTF_8;

import dealsmith.common.Lists;
import dealsmith.io.text.Json;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.fs.Path;

/**
 * A run's own copy of its result, on a store. It never changes once its list is written.
 *
 * @param names its files, with the marking one last
 * @param plainNames whether the copies are named as their files are, as earlier releases had it. A
 *     recursive glob over the results takes such copies for more results
 */
record StoredRun(Path folder, List<String> names, boolean plainNames) {
  /** The list of a run's files, which is written after them. */
  static final String LIST = "_complete";

  private static final String END_OF_PLAIN = "end";
  private static final String END = "numbered copies end";

  /** The run that a list describes, unless the list is cut short. */
  static Optional<StoredRun> parse(Path folder, byte[] list) {
    List<String> lines = new String(list, UTF_8).lines().toList();
    int last = lines.size() - 1;
    if (last < 1 || !List.of(END, END_OF_PLAIN).contains(lines.get(last))) {
      return Optional.empty();
    }
    return Optional.of(
        new StoredRun(folder, lines.subList(0, last), lines.get(last).equals(END_OF_PLAIN)));
  }

  byte[] list() {
    return String.join("\n", Lists.plus(names, plainNames ? END_OF_PLAIN : END)).getBytes(UTF_8);
  }

  String markingName() {
    return names.get(names.size() - 1);
  }

  Path copy(String name) {
    return new Path(folder, copyName(name));
  }

  String copyName(String name) {
    return plainNames ? name : names.indexOf(name) + "-" + name.replaceAll("[./]", "-");
  }

  /** What tells a reader where each file's copy is, from the folder of results. */
  byte[] pointer() {
    Path runs = folder.getParent();
    String prefix = runs.getParent().getName() + "/" + runs.getName() + "/" + folder.getName();
    Map<String, String> copies = new LinkedHashMap<>();
    names.forEach(name -> copies.put(name, prefix + "/" + copyName(name)));
    return Json.bytes(Map.of("files", copies));
  }
}
