package dealsmith.cli;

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
    return SettingsLoader.of(
        config,
        pairs,
        session::text,
        "In cluster deploy mode, ship it with --files and give its name, or give a Hadoop path.");
  }
}
