package dealsmith.cli;

import dealsmith.error.DealsmithException;
import dealsmith.io.input.BidLog;
import dealsmith.io.input.LogFiles;
import dealsmith.io.output.ConsoleReport;
import dealsmith.io.output.ResultFiles;
import dealsmith.io.output.publish.Publisher;
import dealsmith.io.text.Figures;
import dealsmith.job.RunContext;
import dealsmith.job.evaluate.EvaluateJob;
import dealsmith.job.generate.GenerateJob;
import dealsmith.job.inspect.InspectJob;
import dealsmith.job.nightly.NightlyJob;
import dealsmith.job.replay.DealsFile;
import dealsmith.job.replay.ReplayJob;
import dealsmith.job.settings.ExperimentFile;
import dealsmith.job.settings.Settings;
import dealsmith.job.settings.SettingsLoader;
import dealsmith.result.Summary;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The commands. Each only calls the steps of its job in order. */
@Command(
    name = "dealsmith",
    mixinStandardHelpOptions = true,
    description = "Designs preferred deals from an ad exchange's bid logs.",
    footer =
        "%nExit codes: 0 done, 2 bad usage or settings, 3 bad or missing input, 4 an alarm that"
            + " nightly.alarms asked for, 1 anything else.")
final class Commands {
  private static final String INPUT = "The log: a file, a folder, a quoted glob, or table:NAME.";
  private static final String OUTPUT = "The folder for the results.";

  private static final String EXPERIMENT = "The experiment.csv that ran in this log.";

  /** The options of a command that reads one log and writes one result. */
  static final class InputAndOutput {
    @Option(names = "--input", required = true, paramLabel = "PATH", description = INPUT)
    String input = "";

    @Option(names = "--output", required = true, paramLabel = "DIR", description = OUTPUT)
    String output = "";
  }

  private final Session session;
  private final Terminal terminal;

  Commands(Session session, Terminal terminal) {
    this.session = session;
    this.terminal = terminal;
  }

  @Command(
      name = "plan",
      description = "Say which floors to load, and then which offers to make, one at a time.")
  void plan(
      @Mixin InputAndOutput paths,
      @Option(
              names = "--deals",
              paramLabel = "OFFERS.csv",
              description = "Earlier offers, marked sent, signed or declined, to carry on from.")
          @Nullable String deals,
      @Option(names = "--experiment", paramLabel = "FILE", description = EXPERIMENT)
          @Nullable String experiment,
      @Mixin CommonOptions common) {
    design(
        "plan", common.loader(session).withExperiment(experiment).forPlan(), paths, deals, common);
  }

  @Command(
      name = "offer",
      description = "Design a few offers that each buyer is better off signing.")
  void offer(
      @Mixin InputAndOutput paths,
      @Option(
              names = "--deals",
              paramLabel = "OFFERS.csv",
              description = "Earlier offers, marked signed or declined, to design around.")
          @Nullable String deals,
      @Mixin CommonOptions common) {
    design("offer", common.loader(session).forOffers(), paths, deals, common);
  }

  private void design(
      String command,
      SettingsLoader loader,
      InputAndOutput paths,
      @Nullable String deals,
      CommonOptions common) {
    DealsFile sheet =
        deals == null
            ? DealsFile.NONE
            : DealsFile.readOffers(session.storage(), dealsFile(deals, paths.output));
    Settings settings = loader.loadAfter(sheet.settings());
    keepExperiment(settings, paths.output);
    publish(
        paths,
        settings,
        common,
        log -> EvaluateJob.around(command, log, settings, sheet, terminal::progress));
  }

  @Command(
      name = "evaluate",
      description = "Compare deals with auctions on a log, as the paper does.")
  void evaluate(@Mixin InputAndOutput paths, @Mixin CommonOptions common) {
    Settings settings = common.loader(session).load();
    publish(paths, settings, common, log -> EvaluateJob.of(log, settings, terminal::progress));
  }

  @Command(
      name = "replay",
      description = "Run the deals and reserves of an earlier run over another log.")
  void replay(
      @Mixin InputAndOutput paths,
      @Option(
              names = "--deals",
              required = true,
              paramLabel = "FILE",
              description =
                  "The summary.json, deals.csv or offers.csv of an earlier run, edited or not.")
          String deals,
      @Option(names = "--experiment", paramLabel = "FILE", description = EXPERIMENT)
          @Nullable String experiment,
      @Mixin CommonOptions common) {
    SettingsLoader loader = common.loader(session).withExperiment(experiment);
    DealsFile earlier = DealsFile.read(session.storage(), dealsFile(deals, paths.output));
    Settings settings = earlier.settingsUnder(loader);
    keepExperiment(settings, paths.output);
    publish(
        paths, settings, common, log -> ReplayJob.of(earlier, log, settings, terminal::progress));
  }

  @Command(
      name = "nightly",
      description = "Evaluate every complete day under a log root that has no current result.")
  int nightly(
      @Option(
              names = "--input",
              required = true,
              paramLabel = "LOGS",
              description = "The folder that holds the days, or table:NAME.")
          String input,
      @Option(names = "--output", required = true, paramLabel = "RESULTS", description = OUTPUT)
          String output,
      @Mixin DayRange range,
      @Option(names = "--experiment", paramLabel = "FILE", description = EXPERIMENT)
          @Nullable String experiment,
      @Mixin CommonOptions common) {
    SettingsLoader loader = common.loader(session).withExperiment(experiment).forNights();
    Settings settings = loader.load();
    range.check();
    requireApart(input, output);
    NightlyConsole console = new NightlyConsole(terminal);
    Optional<String> table = Session.table(input, settings);
    new NightlyJob(
            session.spark(),
            loader,
            new NightlyJob.Request(
                table.orElse(input),
                table.isPresent(),
                session.storage().resolve(output),
                range.first(),
                range.last()),
            console,
            Instant.now())
        .run();
    return console.finish(output);
  }

  @Command(name = "inspect", description = "Show how a log is understood, before a long run.")
  void inspect(
      @Option(names = "--input", required = true, paramLabel = "PATH", description = INPUT)
          String input,
      @Mixin CommonOptions common) {
    Settings settings = common.loader(session).load();
    BidLog log = session.log(input, settings);
    RunContext run = new RunContext("inspect", settings, terminal::progress);
    InspectJob.show(log, run, terminal::result, terminal::warning);
  }

  @Command(name = "generate", description = "Write a synthetic log, in date= folders of Parquet.")
  void generate(
      @Option(
              names = "--output",
              required = true,
              paramLabel = "DIR",
              description = "The folder for the log.")
          String output,
      @Option(
              names = "--auctions",
              defaultValue = "60000",
              paramLabel = "N",
              description = "Auctions a day, of about four bids each (default: ${DEFAULT-VALUE}).")
          long auctions,
      @Option(
              names = "--days",
              defaultValue = "1",
              paramLabel = "N",
              description = "Days (default: ${DEFAULT-VALUE}).")
          int days,
      @Option(
              names = "--seed",
              defaultValue = "1",
              paramLabel = "N",
              description = "Picks the auctions (default: ${DEFAULT-VALUE}).")
          long seed,
      @Option(
              names = "--experiment",
              paramLabel = "FILE",
              description = "An experiment.csv, whose floors the buyers answer.")
          @Nullable String experiment,
      @Option(
              names = "--deals",
              paramLabel = "OFFERS.csv",
              description = "Offers, of which those marked signed buy impressions.")
          @Nullable String deals,
      @Mixin CommonOptions common) {
    Settings settings = common.loader(session).withExperiment(experiment).load();
    if (auctions < 1 || days < 1) {
      throw DealsmithException.usage(
          (auctions < 1 ? "--auctions is " + auctions : "--days is " + days) + ". Give 1 or more.");
    }
    DealsFile offers =
        deals == null
            ? DealsFile.NONE
            : DealsFile.read(session.storage(), session.storage().resolve(deals));
    if (deals != null && offers.hasOffers() && !offers.hasSigned()) {
      terminal.warning("No offer in " + deals + " has the status signed, so no deal runs.");
    }
    terminal.progress(
        "Generating " + Figures.count(days, "day") + " of " + Figures.count(auctions, "auction"));
    long bids =
        GenerateJob.write(
            session.spark(),
            session.storage(),
            session.storage().resolve(output),
            settings,
            offers,
            new GenerateJob.Size(auctions, days, seed));
    terminal.result("Wrote " + Figures.count(bids, "synthetic bid") + " to " + output + "\n");
  }

  /** The file that {@code --deals} names, which must not be one that the run replaces. */
  private Path dealsFile(String deals, String output) {
    Path file = session.storage().resolve(deals);
    Path folder = session.storage().resolve(output);
    if (Stream.of(ResultFiles.SUMMARY, ResultFiles.DEALS, ResultFiles.OFFERS)
        .anyMatch(name -> file.equals(new Path(folder, name)))) {
      throw DealsmithException.usage(
          "--output "
              + output
              + " would replace the file that --deals names. Choose another folder.");
    }
    return file;
  }

  /** Without the file of the experiment that ran, its log could not be read again. */
  private void keepExperiment(Settings settings, String output) {
    ExperimentFile.Stated running = settings.experiment().running();
    if (running != null
        && session
            .storage()
            .resolve(running.name())
            .equals(new Path(session.storage().resolve(output), ResultFiles.EXPERIMENT))) {
      throw DealsmithException.usage(
          "--output "
              + output
              + " would replace the file of the experiment that ran. Choose another folder.");
    }
  }

  /** Results inside the log would be read as bids by the next run. */
  private void requireApart(String input, String output) {
    if (!Session.isTable(input)) {
      Path log = session.storage().resolve(input);
      for (Path folder = session.storage().resolve(output);
          folder != null && !(LogFiles.hidden(folder) && !folder.equals(log));
          folder = folder.getParent()) {
        if (folder.equals(log)) {
          throw DealsmithException.usage(
              "--output "
                  + output
                  + " lies in --input "
                  + input
                  + ", where the next run would read it as bids. Choose a folder outside the log.");
        }
      }
    }
  }

  /**
   * Checks the folder for the results, runs a job on the log, and writes and prints its summary.
   */
  private void publish(
      InputAndOutput paths,
      Settings settings,
      CommonOptions common,
      Function<BidLog, Summary> job) {
    String output = paths.output;
    requireApart(paths.input, output);
    Publisher publisher =
        new Publisher(session.storage(), session.storage().resolve(output), terminal::warning);
    publisher.check(List.of(ResultFiles.SUMMARY, ResultFiles.DEALS, ResultFiles.REPORT));
    Summary summary = job.apply(session.log(paths.input, settings));
    Map<String, byte[]> files = ResultFiles.of(summary);
    publisher.publish(files);
    terminal.progress("Wrote the results to " + output);
    terminal.result("\n" + ConsoleReport.of(summary, common.details, output, files.keySet()));
    summary.warnings().forEach(terminal::warning);
  }
}
