package dealsmith.io.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.Path;

/** Reads the columns that folders named {@code key=value} add to the files in them. */
final class PartitionFolders {
  private static final Pattern ESCAPES = Pattern.compile("(?:%\\p{XDigit}{2})+");
  private static final String NO_VALUE = "__HIVE_DEFAULT_PARTITION__";

  private PartitionFolders() {}

  /** The values by column. Where two folders name one column, the nearer to the file counts. */
  static Map<String, String> columns(Path file) {
    Map<String, String> values = new LinkedHashMap<>();
    for (Path folder = file.getParent(); folder != null; folder = folder.getParent()) {
      String[] parts = folder.getName().split("=", 2);
      if (parts.length == 2) {
        values.putIfAbsent(unescape(parts[0]), parts[1].equals(NO_VALUE) ? "" : unescape(parts[1]));
      }
    }
    return values;
  }

  /** Arrow and DuckDB escape the bytes of UTF-8. Any other byte is taken as Latin-1. */
  private static String unescape(String name) {
    return ESCAPES
        .matcher(name)
        .replaceAll(
            run -> {
              byte[] bytes = HexFormat.of().withPrefix("%").parseHex(run.group());
              String text = new String(bytes, UTF_8);
              return Matcher.quoteReplacement(
                  text.indexOf('\uFFFD') < 0 ? text : new String(bytes, ISO_8859_1));
            });
  }
}
