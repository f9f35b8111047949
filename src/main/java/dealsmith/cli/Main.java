package dealsmith.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dealsmith.error.DealsmithException;
import dealsmith.job.RunContext;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.commons.io.output.TeeOutputStream;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.config.Configurator;
import picocli.CommandLine;

/** The command line, the same in local mode and under {@code spark-submit}. */
public final class Main {
  private Main() {}

  /** Exits only on failure: a cluster manager takes any early exit for one. */
  public static void main(String[] args) {
    Yarn yarn = new Yarn(System.getProperties());
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    OutputStream err = yarn.hostsDriver() ? new TeeOutputStream(System.err, printed) : System.err;
    AtomicBoolean running = new AtomicBoolean(true);
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  if (running.get()) {
                    stopped();
                  }
                }));
    int code;
    try {
      code =
          run(
              new PrintWriter(System.out, false, UTF_8),
              new PrintWriter(err, false, UTF_8),
              yarn.locateConfig(args));
    } finally {
      running.set(false);
    }
    if (code != 0 && yarn.hostsDriver()) {
      throw new Yarn.RunFailed(code, printed);
    }
    if (code != 0) {
      System.exit(code);
    }
  }

  /** Says why the run ends early, and silences Spark's complaints about the tasks that it drops. */
  private static void stopped() {
    System.err.println(
        "Stopped before the run had finished, by a signal such as SIGTERM or Ctrl-C. No earlier"
            + " result was lost. Run the command again to finish.");
    Configurator.setAllLevels(LogManager.ROOT_LOGGER_NAME, Level.OFF);
  }

  /** Runs a command, and returns its exit code. */
  public static int run(PrintWriter out, PrintWriter err, String... args) {
    Terminal terminal = new Terminal(out, err);
    try (Session session = new Session()) {
      CommandLine line =
          new CommandLine(new Commands(session, terminal))
              .setOut(out)
              .setErr(err)
              .setExpandAtFiles(false)
              .registerConverter(LocalDate.class, Main::day)
              .setExecutionExceptionHandler(
                  (thrown, command, parsed) -> fail(terminal, DealsmithException.from(thrown)))
              .setParameterExceptionHandler(
                  (mistake, given) ->
                      fail(
                          terminal,
                          DealsmithException.usage(
                              mistake.getMessage()
                                  + ". See "
                                  + mistake.getCommandLine().getCommandSpec().qualifiedName()
                                  + " --help.")));
      line.getCommandSpec().version("Dealsmith " + RunContext.version());
      if (args.length == 0) {
        line.usage(err);
        return CommandLine.ExitCode.USAGE;
      }
      return line.execute(args);
    } catch (OutOfMemoryError e) {
      return fail(terminal, DealsmithException.from(e));
    } finally {
      out.flush();
      err.flush();
    }
  }

  private static LocalDate day(String text) {
    try {
      return LocalDate.parse(text);
    } catch (DateTimeParseException e) {
      throw new CommandLine.TypeConversionException(
          "'" + text + "' is not a day, such as 2026-01-05");
    }
  }

  private static int fail(Terminal terminal, DealsmithException failure) {
    terminal.error("", failure);
    return failure.exitCode();
  }
}
