package dealsmith.io.input;

import dealsmith.error.DealsmithException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What an exception from a reader says about its source, once the store is known to be sound. */
final class ReadFailure {
  /** How the libraries say that a file uses something they lack. None has a type for it. */
  private static final Pattern UNKNOWN_FEATURE =
      Pattern.compile(
          "Unrecognized codec|Unknown compression|future ORC version|(?i:encrypt|decrypt)"
              + "|Required field '(codec|encoding)' was not|is only supported for type"
              + "|native .* library not available");

  private final Throwable thrown;
  private final List<Throwable> causes;

  ReadFailure(Throwable thrown) {
    this.thrown = thrown;
    causes = Stream.iterate(thrown, cause -> cause != null, Throwable::getCause).toList();
  }

  /** A listing that failed. Only a glob that makes no sense is the input's fault. */
  static DealsmithException listing(String input, IOException thrown) {
    String start = "Cannot list " + input + ": " + DealsmithException.reason(thrown);
    return String.valueOf(thrown.getMessage()).startsWith("Illegal file pattern")
        ? DealsmithException.input(start + ". Check the path.")
        : DealsmithException.failure(
            start + ". Check the credentials, the permissions and the connection, and run again.");
  }

  /** Our own exception, if that is what a library wrapped. */
  @Nullable DealsmithException ours() {
    return causes.stream()
        .filter(DealsmithException.class::isInstance)
        .map(DealsmithException.class::cast)
        .findFirst()
        .orElse(null);
  }

  /** Whether the task was stopped or starved, which says nothing of the file. */
  boolean isTheTasks() {
    return causes.stream()
        .anyMatch(
            cause ->
                cause instanceof InterruptedIOException
                    || cause instanceof InterruptedException
                    || cause instanceof VirtualMachineError);
  }

  /** Whether the file may well be sound, but needs a codec, a key or a feature that is not here. */
  boolean isUndecodable() {
    return causes.stream()
        .anyMatch(
            cause ->
                cause instanceof LinkageError
                    || cause instanceof ClassNotFoundException
                    || cause instanceof UnsupportedOperationException
                    || UNKNOWN_FEATURE.matcher(ownWords(cause)).find());
  }

  /** A message without the paths and the JSON that it quotes. */
  private static String ownWords(Throwable cause) {
    return String.valueOf(cause.getMessage()).replaceAll("\\S*/\\S*|\\{\\s*\".*", "");
  }

  /** What is wrong with the bytes, in words. */
  String damage() {
    String reason = DealsmithException.reason(thrown);
    return reason.contains("magic number")
        ? "it does not end as a Parquet file does"
        : reason.equals("EOFException") ? "it ends too soon" : reason;
  }
}
