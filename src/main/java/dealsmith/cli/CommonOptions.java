package dealsmith.cli;

import dealsmith.job.settings.Settings;
import dealsmith.job.settings.SettingsLoader;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that every command takes. */
final class CommonOptions {
  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "Settings in HOCON, inside dealsmith { }.")
  private @Nullable String config;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "One setting, which wins over the file. May be repeated.")
  private List<String> pairs = new ArrayList<>();

  @Option(names = "--details", description = "Print every table of a result, not just one screen.")
  boolean details;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  SettingsLoader loader(Session session) {
    SettingsLoader defaults = SettingsLoader.defaults().reading(session::text);
    return (config == null
            ? defaults
            : defaults.withFile(config, name -> session.text("config", name)))
        .withPairs(pairs);
  }

  Settings settings(Session session) {
    return loader(session).load();
  }
}
