package dealsmith.io.config;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueType;
import dealsmith.error.DealsmithException;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Typed, range-checked access to settings. Every failure names the key, its value and what fits.
 */
public record CheckedConfig(Config config) {

  public String text(String key) {
    return get(key, "text", config::getString);
  }

  /** The text that the chosen preset gives a setting, whatever overrides it, or "". */
  public String presetText(String key) {
    Config preset =
        ConfigFactory.parseResources(
            CheckedConfig.class.getClassLoader(), "presets/" + text("input.preset") + ".conf");
    return preset.hasPath("dealsmith." + key) ? preset.getString("dealsmith." + key) : "";
  }

  public boolean flag(String key) {
    return get(key, "true or false", config::getBoolean);
  }

  /** A list, or a single value as a list of one. */
  public List<String> list(String key) {
    return get(
        key,
        "a list, such as [a, b]",
        k ->
            config.getValue(k).valueType() == ConfigValueType.LIST
                ? List.copyOf(config.getStringList(k))
                : List.of(config.getString(k)));
  }

  public long seed(String key) {
    return get(key, "a whole number", k -> Long.parseLong(config.getString(k)));
  }

  public int whole(String key, int least, int most) {
    String wanted =
        most == Integer.MAX_VALUE
            ? "a whole number, " + least + " or more"
            : "a whole number from " + least + " to " + most;
    return (int) number(key, wanted, n -> n >= least && n <= most && n == Math.rint(n));
  }

  public double number(String key, String wanted, DoublePredicate fits) {
    double number = get(key, wanted, config::getDouble);
    if (!Double.isFinite(number) || !fits.test(number)) {
      throw bad(key, wanted);
    }
    return number;
  }

  /** A number in (0, 1]. */
  public double rate(String key) {
    return number(key, "a number above 0 and at most 1", n -> n > 0 && n <= 1);
  }

  /** A number in [0, 1]. */
  public double share(String key) {
    return number(key, "a share from 0 to 1", n -> n >= 0 && n <= 1);
  }

  public double money(String key) {
    return number(key, "an amount of money, 0 or more", n -> n >= 0);
  }

  /** A number in [0, 1). */
  public double part(String key) {
    return number(key, "a number from 0 to below 1", n -> n >= 0 && n < 1);
  }

  /**
   * The names in a group of the user's own, each with its full key. One with dots may lack quotes.
   */
  public Map<String, String> named(String key, String example) {
    Map<String, String> keys = new TreeMap<>();
    for (Map.Entry<String, ConfigValue> entry :
        get(key, "an object, such as " + example, config::getConfig).entrySet()) {
      keys.put(String.join(".", ConfigUtil.splitPath(entry.getKey())), key + "." + entry.getKey());
    }
    return keys;
  }

  public Map<String, Double> positiveNumbers(String key) {
    Map<String, Double> numbers = new TreeMap<>();
    named(key, "{ EUR = 1.08 }")
        .forEach(
            (name, full) ->
                numbers.put(
                    name.toUpperCase(Locale.ROOT), number(full, "a number above 0", n -> n > 0)));
    return numbers;
  }

  public Duration duration(String key) {
    return get(key, "a duration, such as 16h", config::getDuration);
  }

  public long bytes(String key) {
    return get(key, "a size, such as 128M", config::getBytes);
  }

  public ZoneId zone(String key) {
    return parsed(key, "a time zone, such as UTC or America/New_York", ZoneId::of);
  }

  public String oneOf(String key, String... choices) {
    String value = text(key);
    if (!List.of(choices).contains(value)) {
      throw bad(key, "one of " + String.join(", ", choices));
    }
    return value;
  }

  /** An enum constant, spelled in lower case with hyphens. */
  public <E extends Enum<E>> E oneOf(String key, E[] choices) {
    List<String> names = Arrays.stream(choices).map(CheckedConfig::spelling).toList();
    return choices[names.indexOf(oneOf(key, names.toArray(String[]::new)))];
  }

  /** An enum constant as settings spell it. */
  public static String spelling(Enum<?> choice) {
    return choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public <T> T parsed(String key, String wanted, Function<String, T> parse) {
    return get(key, wanted, k -> parse.apply(config.getString(k)));
  }

  /** A date, or nothing for empty text. */
  public @Nullable LocalDate dateIfAny(String key, String example) {
    return text(key).isEmpty() ? null : parsed(key, "a date, such as " + example, LocalDate::parse);
  }

  /** Text that the check accepts, or nothing for {@code auto}. */
  public @Nullable String unlessAuto(String key, String wanted, Consumer<String> check) {
    if (text(key).equals("auto")) {
      return null;
    }
    return parsed(
        key,
        "auto, or " + wanted,
        value -> {
          check.accept(value);
          return value;
        });
  }

  private <T> T get(String key, String wanted, Function<String, T> getter) {
    try {
      return getter.apply(key);
    } catch (ConfigException | IllegalArgumentException | DateTimeException e) {
      throw bad(key, wanted);
    }
  }

  public DealsmithException bad(String key, String wanted) {
    String value =
        config.hasPath(key) ? config.getValue(key).render(ConfigRenderOptions.concise()) : "null";
    return DealsmithException.usage(
        "Setting " + key + " is " + value + ". Set it to " + wanted + ".");
  }
}
