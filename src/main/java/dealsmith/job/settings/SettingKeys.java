package dealsmith.job.settings;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueFactory;
import com.typesafe.config.ConfigValueType;
import dealsmith.error.DealsmithException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Which settings exist and what type each has, as {@code reference.conf} says. */
final class SettingKeys {
  static final String ROOT = "dealsmith";
  static final String PACKAGES = "ad-units.packages";
  static final Config DEFAULTS = resource("reference.conf");

  /** The groups whose keys are the user's own names. */
  private static final List<String> NAMED =
      List.of(
          "input.currency-rates",
          "input.buyer-shading",
          "terms.budgets",
          "terms.monthly-budgets",
          PACKAGES);

  private SettingKeys() {}

  /** The settings in a file of the jar. */
  static Config resource(String name) {
    return ConfigFactory.parseResources(SettingKeys.class.getClassLoader(), name).getConfig(ROOT);
  }

  /** Reads the {@code key=value} of one {@code --set}, by the type of that setting. */
  static Config parsePair(String pair) {
    int equals = pair.indexOf('=');
    if (equals < 1) {
      throw DealsmithException.usage("--set " + pair + " has no value. Write --set key=value.");
    }
    String key = pair.substring(0, equals).strip();
    try {
      return value(key, pair.substring(equals + 1).strip()).atPath(path(key));
    } catch (ConfigException e) {
      throw unknown(key);
    }
  }

  /** Refuses a key that is no setting, and names the nearest that is. */
  static void requireKnown(Config given) {
    checkKeys(given.root(), DEFAULTS.root(), "");
  }

  /** A key from the command line, where a name with dots or spaces needs no quotes. */
  private static String path(String key) {
    return NAMED.stream()
        .filter(group -> key.startsWith(group + ".") && !key.endsWith("\""))
        .findFirst()
        .map(group -> group + "." + ConfigUtil.joinPath(key.substring(group.length() + 1)))
        .orElse(key);
  }

  /** Reads a value from the command line, where text and the items of a list need no quotes. */
  private static ConfigValue value(String key, String text) {
    ConfigValueType type =
        key.startsWith(PACKAGES + ".")
            ? ConfigValueType.LIST
            : DEFAULTS.hasPath(path(key))
                ? DEFAULTS.getValue(key).valueType()
                : ConfigValueType.NUMBER;
    boolean bracketed = text.startsWith("[") && text.endsWith("]");
    boolean list =
        type == ConfigValueType.LIST || (bracketed && key.equals("input.columns.auction-id"));
    boolean quoted = text.matches("\"([^\"\\\\]|\\\\.)*\"");
    if (type == ConfigValueType.STRING && !list && !quoted) {
      return ConfigValueFactory.fromAnyRef(text);
    }
    String items = bracketed ? text.substring(1, text.length() - 1) : text;
    if (list && !items.contains("\"")) {
      return ConfigValueFactory.fromIterable(
          Arrays.stream(items.split(",", -1))
              .map(String::strip)
              .filter(item -> !item.isEmpty())
              .toList());
    }
    try {
      return ConfigFile.parseAlone("value = " + (list ? "[" + items + "]" : text))
          .resolve()
          .getValue("value");
    } catch (ConfigException e) {
      if (list) {
        throw DealsmithException.usage(
            "Setting " + key + " is " + text + ". Write a list, such as [a, \"b, c\"].");
      }
      return ConfigValueFactory.fromAnyRef(text);
    }
  }

  private static void checkKeys(ConfigObject given, ConfigObject known, String prefix) {
    given.forEach(
        (name, value) -> {
          ConfigValue expected = known.get(name);
          String key = prefix + name;
          if (expected instanceof ConfigObject group && value instanceof ConfigObject inner) {
            if (!NAMED.contains(key)) {
              checkKeys(inner, group, key + ".");
            }
          } else if (expected == null
              || (expected instanceof ConfigObject && !NAMED.contains(key))) {
            throw unknown(
                value instanceof ConfigObject inner
                    ? key
                        + inner.toConfig().entrySet().stream()
                            .map(leaf -> "." + leaf.getKey())
                            .sorted()
                            .findFirst()
                            .orElse("")
                    : key);
          }
        });
  }

  private static DealsmithException unknown(String key) {
    String nearest =
        DEFAULTS.entrySet().stream()
            .map(Map.Entry::getKey)
            .sorted()
            .min(
                Comparator.comparing(
                    known -> LevenshteinDistance.getDefaultInstance().apply(key, known)))
            .orElseThrow();
    return DealsmithException.usage(
        "Unknown setting "
            + key
            + ". Did you mean "
            + nearest
            + "? See docs/reference/settings.md.");
  }
}
