package dealsmith.job.settings;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigIncludeContext;
import com.typesafe.config.ConfigIncluder;
import com.typesafe.config.ConfigIncluderClasspath;
import com.typesafe.config.ConfigIncluderFile;
import com.typesafe.config.ConfigIncluderURL;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigSyntax;
import dealsmith.error.DealsmithException;
import java.io.File;
import java.net.URL;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * Parses a config file with every form of {@code include} honoured or refused. HOCON's own includer
 * passes over a missing file in silence.
 */
record ConfigFile(String name, Place place, UnaryOperator<String> texts, int depth)
    implements ConfigIncluder, ConfigIncluderFile, ConfigIncluderURL, ConfigIncluderClasspath {
  private static final int MAX_DEPTH = 20;

  enum Place {
    FILE,
    URL,
    CLASSPATH
  }

  ConfigFile {
    if (depth > MAX_DEPTH) {
      throw DealsmithException.usage(
          "The config file " + name + " includes itself. Remove that include.");
    }
  }

  /** Parses a file, given a way to get the text of it and of each that it includes. */
  static Config parse(String name, UnaryOperator<String> texts) {
    return new ConfigFile(name, Place.FILE, texts, 0).parse(texts.apply(name));
  }

  /** Parses text that is not from a file, and so has nothing to include. */
  static Config parseAlone(String text) {
    UnaryOperator<String> none =
        other -> {
          throw DealsmithException.usage("--set cannot include " + other + ". Use --config.");
        };
    return new ConfigFile("--set", Place.FILE, none, 0).parse(text);
  }

  private Config parse(String text) {
    if (text.isBlank()) {
      throw DealsmithException.usage(
          "The config file " + name + " is empty. Restore it, or leave it out.");
    }
    // HOCON takes a lone carriage return for a space, so that a comment would swallow the file.
    return ConfigFactory.parseString(text.replaceAll("\r\n?", "\n"), options());
  }

  private ConfigParseOptions options() {
    return ConfigParseOptions.defaults()
        .setOriginDescription(name)
        .setAllowMissing(false)
        .setIncluder(this);
  }

  @Override
  public ConfigIncluder withFallback(ConfigIncluder fallback) {
    return this;
  }

  @Override
  public ConfigObject include(ConfigIncludeContext context, String other) {
    String path = beside(other);
    return switch (place) {
      case FILE -> inner(path, Place.FILE).parse(texts.apply(path)).root();
      case CLASSPATH -> includeResources(context, path.replaceFirst("^/", ""));
      case URL -> fetch(path, Place.URL, options -> ConfigFactory.parseURL(url(path), options));
    };
  }

  /** HOCON looks in the working folder, and people expect it beside the config: either will do. */
  @Override
  public ConfigObject includeFile(ConfigIncludeContext context, File file) {
    Map<String, String> found = new LinkedHashMap<>();
    String given = file.getPath();
    List<String> endings =
        given.matches(".*\\.(conf|json|properties)")
            ? List.of("")
            : List.of("", ".conf", ".json", ".properties");
    String reason = "";
    for (String ending : endings) {
      for (String path : List.of(beside(given) + ending, given + ending)) {
        try {
          found.put(path, texts.apply(path));
        } catch (DealsmithException e) {
          reason = reason.isEmpty() ? e.getMessage() : reason;
        }
      }
    }
    if (found.isEmpty()) {
      throw DealsmithException.usage(name + " includes " + given + ". " + reason);
    }
    if (Set.copyOf(found.values()).size() > 1) {
      throw DealsmithException.usage(
          name
              + " includes "
              + given
              + ", which could be "
              + String.join(" or ", found.keySet())
              + ". Give its whole path.");
    }
    Map.Entry<String, String> only = found.entrySet().iterator().next();
    ConfigFile included = inner(only.getKey(), Place.FILE);
    return only.getKey().endsWith(".properties")
        ? ConfigFactory.parseString(
                only.getValue(), included.options().setSyntax(ConfigSyntax.PROPERTIES))
            .root()
        : included.parse(only.getValue()).root();
  }

  @Override
  public ConfigObject includeURL(ConfigIncludeContext context, URL url) {
    return fetch(url.toString(), Place.URL, options -> ConfigFactory.parseURL(url, options));
  }

  @Override
  public ConfigObject includeResources(ConfigIncludeContext context, String resource) {
    return fetch(
        resource,
        Place.CLASSPATH,
        options -> ConfigFactory.parseResourcesAnySyntax(resource, options));
  }

  private ConfigObject fetch(String other, Place where, Function<ConfigParseOptions, Config> get) {
    try {
      // Some servers' answers for a missing file are taken as an empty one.
      Config config = get.apply(inner(other, where).options());
      if (!config.isEmpty()) {
        return config.root();
      }
      throw unreadable(other, "it holds no settings");
    } catch (ConfigException.IO e) {
      throw unreadable(other, "it is missing or cannot be read");
    }
  }

  private DealsmithException unreadable(String other, String why) {
    return DealsmithException.usage(
        name + " includes " + other + ", but " + why + ". Correct or remove that include.");
  }

  private URL url(String address) {
    try {
      return java.net.URI.create(address).toURL();
    } catch (java.net.MalformedURLException | IllegalArgumentException e) {
      throw unreadable(address, "that is not a whole URL");
    }
  }

  private ConfigFile inner(String other, Place where) {
    return new ConfigFile(other, where, texts, depth + 1);
  }

  private String beside(String other) {
    boolean absolute = other.startsWith("/") || other.contains("://");
    return absolute ? other : name.substring(0, name.lastIndexOf('/') + 1) + other;
  }
}
