package dealsmith.bench;

import dealsmith.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a whole process took. Memory and bytes are what Linux last showed of it, and 0 elsewhere.
 *
 * @param peakBytes its largest resident size
 * @param bytesRead from all files, its own jars included
 */
record Measured(double seconds, long peakBytes, long bytesRead) {
  static final Path WORK = Path.of("target/benchmark").toAbsolutePath();
  static final Measured NOTHING = new Measured(0, 0, 0);

  private static final long LOOK_EVERY_MILLIS = 250;

  /** Runs a command, whose words are read as by {@link Cli#words}, and fails if that does. */
  static Measured run(Map<String, String> environment, Object... command) {
    try {
      Path printed = Files.createDirectories(WORK).resolve("printed.log");
      ProcessBuilder builder =
          new ProcessBuilder(Cli.words(command))
              .redirectErrorStream(true)
              .redirectOutput(printed.toFile());
      builder.environment().put("SPARK_LOCAL_IP", "127.0.0.1");
      builder.environment().putAll(environment);
      long start = System.nanoTime();
      Process process = builder.start();
      long peak = 0;
      long read = 0;
      while (!process.waitFor(LOOK_EVERY_MILLIS, TimeUnit.MILLISECONDS)) {
        peak = Math.max(peak, 1024 * shown(process, "status", "VmHWM"));
        read = Math.max(read, shown(process, "io", "rchar"));
      }
      double seconds = Answer.secondsSince(start);
      if (process.exitValue() != 0) {
        throw new IllegalStateException(Files.readString(printed));
      }
      return new Measured(seconds, peak, read);
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  private static long shown(Process process, String file, String key) {
    try {
      Matcher figure =
          Pattern.compile(key + ":\\s*(\\d+)")
              .matcher(Files.readString(Path.of("/proc", Long.toString(process.pid()), file)));
      return figure.find() ? Long.parseLong(figure.group(1)) : 0;
    } catch (IOException e) {
      // The process has just ended, or this is not Linux.
      return 0;
    }
  }
}
