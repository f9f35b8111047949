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
import dealsmith.io.config.CheckedConfig;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.jspecify.annotations.Nullable;

/** Layers the settings: {@code --set}, then the config file, then the preset, then the defaults. */
public final class SettingsLoader {
  private static final String ROOT = "dealsmith";
  private static final String PACKAGES = "ad-units.packages";

  /** The groups whose keys are the user's own names. */
  private static final List<String> NAMED =
      List.of(
          "input.currency-rates",
          "input.buyer-shading",
          "terms.budgets",
          "terms.monthly-budgets",
          PACKAGES);

  private static final Config DEFAULTS = resource("reference.conf");

  private final Config given;

  private final Config commandDefaults;

  /** Gives the text of a file that a setting names, from its kind and its name. */
  private final BinaryOperator<String> files;

  private SettingsLoader(Config given, Config commandDefaults, BinaryOperator<String> files) {
    this.files = files;
    this.commandDefaults = commandDefaults;
    this.given = given;
  }

  /** Starts from the defaults. */
  public static SettingsLoader defaults() {
    return new SettingsLoader(
        ConfigFactory.empty(),
        ConfigFactory.empty(),
        (kind, name) -> {
          throw new IllegalStateException("Nothing was given to read " + name + " with");
        });
  }

  /** A way to read the files that a user names. */
  public interface TextFiles {
    String read(String name) throws IOException;
  }

  /**
   * The settings that {@code --config} and {@code --set} give.
   *
   * @param remedy a sentence on what to do about a file that cannot be read
   */
  public static SettingsLoader of(
      @Nullable String config, List<String> pairs, TextFiles source, String remedy) {
    BinaryOperator<String> files =
        (kind, name) -> {
          try {
            return source.read(name);
          } catch (IOException e) {
            String reason = DealsmithException.reason(e);
            throw DealsmithException.usage(
                "Cannot read the " + kind + " file " + name + ": " + reason + ". " + remedy);
          }
        };
    SettingsLoader loader = new SettingsLoader(ConfigFactory.empty(), ConfigFactory.empty(), files);
    return (config == null ? loader : loader.withFile(config, name -> files.apply("config", name)))
        .withPairs(pairs);
  }

  /** The same settings over the defaults of {@code offer}. */
  public SettingsLoader forOffers() {
    return new SettingsLoader(given, resource("offer.conf"), files);
  }

  /** The same settings over the defaults of {@code plan}. */
  public SettingsLoader forPlan() {
    return new SettingsLoader(
        given, resource("plan.conf").withFallback(resource("offer.conf")), files);
  }

  /** The same settings over the defaults of the command that {@code nightly.job} names. */
  public SettingsLoader forNights() {
    return switch (overDefaults(given).oneOf("nightly.job", "evaluate", "offer", "plan")) {
      case "plan" -> forPlan();
      case "offer" -> forOffers();
      default -> this;
    };
  }

  /**
   * Adds a config file.
   *
   * @param texts gives the text of that file, and of each that it includes, or throws
   */
  public SettingsLoader withFile(String name, UnaryOperator<String> texts) {
    try {
      Config file = ConfigFile.parse(name, texts).resolve();
      for (String key : file.root().keySet()) {
        if (!key.equals(ROOT)) {
          throw DealsmithException.usage(
              name
                  + " has "
                  + key
                  + " at its top level. Put every setting inside "
                  + ROOT
                  + " { }.");
        }
      }
      return file.isEmpty() ? this : over(file.getConfig(ROOT));
    } catch (ConfigException e) {
      throw DealsmithException.usage(
          "Cannot parse the config file "
              + e.getMessage()
              + (String.valueOf(e.getMessage()).contains("include keyword")
                  ? ". Write ad-units.include as one key, or \"include\" in quotes."
                  : ""));
    }
  }

  /** The same settings with the file of the experiment that ran, if one is named. */
  public SettingsLoader withExperiment(@Nullable String file) {
    return file == null
        ? this
        : over(ConfigValueFactory.fromAnyRef(file).atPath("experiment.file"));
  }

  /** Adds {@code key=value} pairs, of which the last wins. */
  public SettingsLoader withPairs(List<String> pairs) {
    SettingsLoader loader = this;
    for (String pair : pairs) {
      int equals = pair.indexOf('=');
      if (equals < 1) {
        throw DealsmithException.usage("--set " + pair + " has no value. Write --set key=value.");
      }
      String key = pair.substring(0, equals).strip();
      try {
        loader = loader.over(value(key, pair.substring(equals + 1).strip()).atPath(path(key)));
      } catch (ConfigException e) {
        throw unknown(key);
      }
    }
    return loader;
  }

  /** Checks and types the settings. */
  public Settings load() {
    Config target = target();
    String preset = preset();
    Config all =
        given
            .withFallback(target)
            .withFallback(
                preset.equals("none")
                    ? commandDefaults
                    : commandDefaults.withoutPath("input.auction"))
            .withFallback(defaultsUnder(preset));
    Settings settings =
        Settings.read(
            new CheckedConfig(all),
            all.root().unwrapped(),
            !given.hasPath("input.auction") && preset.equals("none"),
            files);
    Optional.ofNullable(settings.input().money().currency()).ifPresent(settings::requireFloorsRate);
    return settings;
  }

  /**
   * As {@link #load()}, where the sample defaults to an earlier run's, so that replaying on the
   * same log gives that run's figures. So does what was assumed of the log, unless another preset
   * says that this is another kind.
   */
  public Settings loadAfter(Map<String, Object> earlier) {
    Config before = ConfigValueFactory.fromMap(earlier).toConfig();
    List<String> keys =
        new ArrayList<>(
            List.of(
                "sample.rate",
                "sample.min-auctions",
                "sample.seed",
                "terms.fee",
                "terms.price-step",
                "terms.signing",
                "floors.per-buyer",
                "floors.max-rules",
                "floors.target",
                "ad-units.split-by",
                "ad-units.min-segment",
                PACKAGES));
    boolean alike =
        !before.hasPath("input.preset")
            || preset().equals(overDefaults(before).text("input.preset"));
    if (alike || preset().equals("none")) {
      keys.addAll(List.of("input.auction", "input.bid-shading", "input.buyer-shading"));
    }
    if (alike) {
      keys.add("input.upstream-rate");
    }
    return new SettingsLoader(
            keys.stream().map(before::withOnlyPath).reduce(given, Config::withFallback),
            commandDefaults,
            files)
        .load();
  }

  /**
   * Whether an earlier run had these settings, but for the ignored ones. A setting that did not
   * exist then counts as having had its default.
   */
  public static boolean agree(Map<String, Object> earlier, Settings now, List<String> ignored) {
    Config current = ConfigValueFactory.fromMap(now.values()).toConfig();
    String preset = current.getString("input.preset");
    Config defaults = defaultsUnder(preset);
    Config before = ConfigValueFactory.fromMap(earlier).toConfig();
    if (!before.hasPath("input.committed")) {
      // What the earlier run took from its defaults agrees with what this run takes from its own.
      Config then = resource("second-presets.conf").getConfig(preset);
      before =
          without(
              before,
              sameIn(before, then)
                  .filter(key -> current.getAnyRef(key).equals(defaults.getAnyRef(key)))
                  .toList());
    }
    return without(before.withFallback(defaults), ignored)
        .root()
        .equals(without(current, ignored).root());
  }

  /** The settings of a run of the first release, less the values that its preset gave them. */
  public static Map<String, Object> withoutFirstPreset(Map<String, Object> earlier) {
    Config before = ConfigValueFactory.fromMap(earlier).toConfig();
    String preset = overDefaults(before).text("input.preset");
    if (resource("first-presets.conf").root().get(preset) instanceof ConfigObject then) {
      before = without(before, sameIn(before, then.toConfig()).toList());
    }
    return before.root().unwrapped();
  }

  /** The keys whose values in a run's settings are those that a preset gives them. */
  private static Stream<String> sameIn(Config run, Config preset) {
    return preset.entrySet().stream()
        .map(Map.Entry::getKey)
        .filter(key -> run.hasPath(key) && run.getAnyRef(key).equals(preset.getAnyRef(key)));
  }

  private static Config without(Config settings, List<String> keys) {
    Config left = settings;
    for (String key : keys) {
      left = left.withoutPath(key);
    }
    return left;
  }

  private static CheckedConfig overDefaults(Config settings) {
    return new CheckedConfig(settings.withFallback(DEFAULTS));
  }

  private static Config defaultsUnder(String preset) {
    return preset.equals("none")
        ? DEFAULTS
        : resource("presets/" + preset + ".conf").withFallback(DEFAULTS);
  }

  /** The defaults that say what the server in {@code floors.target} can do. */
  private Config target() {
    checkKeys(given.root(), DEFAULTS.root(), "");
    Config targets = resource("targets.conf");
    return targets.getConfig(
        overDefaults(given)
            .oneOf("floors.target", new TreeSet<>(targets.root().keySet()).toArray(String[]::new)));
  }

  private String preset() {
    checkKeys(given.root(), DEFAULTS.root(), "");
    return overDefaults(given)
        .oneOf("input.preset", "none", "ad-manager", "xandr", "prebid-js", "openrtb");
  }

  private SettingsLoader over(Config layer) {
    return new SettingsLoader(layer.withFallback(given), commandDefaults, files);
  }

  private static Config resource(String name) {
    return ConfigFactory.parseResources(SettingsLoader.class.getClassLoader(), name)
        .getConfig(ROOT);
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
