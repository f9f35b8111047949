package dealsmith.job.settings;

import static dealsmith.job.settings.SettingKeys.DEFAULTS;
import static dealsmith.job.settings.SettingKeys.ROOT;
import static dealsmith.job.settings.SettingKeys.resource;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigValueFactory;
import dealsmith.error.DealsmithException;
import dealsmith.io.config.CheckedConfig;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Layers the settings: {@code --set}, then the config file, then the preset, then the defaults. */
public final class SettingsLoader {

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
      loader = loader.over(SettingKeys.parsePair(pair));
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
        new SettingsReader(new CheckedConfig(all), files)
            .read(all.root().unwrapped(), !given.hasPath("input.auction") && preset.equals("none"));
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
                SettingKeys.PACKAGES));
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
    SettingKeys.requireKnown(given);
    Config targets = resource("targets.conf");
    return targets.getConfig(
        overDefaults(given)
            .oneOf("floors.target", new TreeSet<>(targets.root().keySet()).toArray(String[]::new)));
  }

  private String preset() {
    SettingKeys.requireKnown(given);
    return overDefaults(given)
        .oneOf("input.preset", "none", "ad-manager", "xandr", "prebid-js", "openrtb");
  }

  private SettingsLoader over(Config layer) {
    return new SettingsLoader(layer.withFallback(given), commandDefaults, files);
  }
}
