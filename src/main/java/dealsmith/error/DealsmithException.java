package dealsmith.error;

import static java.util.Objects.requireNonNull;

/** A failure that the user can act on. Its message names the cause, the value and the remedy. */
public final class DealsmithException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** What is at fault, and so what would help. */
  public enum Kind {
    /** The command or a setting. The same call will fail again. */
    USAGE,
    /** The log, or a stored result, which is bad or missing. */
    INPUT,
    /** Anything else, such as a full disk or a store that does not answer. A retry may succeed. */
    OTHER
  }

  private final Kind kind;

  private DealsmithException(Kind kind, String message) {
    super(message);
    this.kind = kind;
  }

  /** Bad usage or settings. */
  public static DealsmithException usage(String message) {
    return new DealsmithException(Kind.USAGE, message);
  }

  /** Bad or missing input. */
  public static DealsmithException input(String message) {
    return new DealsmithException(Kind.INPUT, message);
  }

  /** Anything else, such as a full disk. */
  public static DealsmithException failure(String message) {
    return new DealsmithException(Kind.OTHER, message);
  }

  /**
   * Finds the {@code DealsmithException} inside the wrappers that Spark and futures add, or else
   * describes the root cause.
   */
  public static DealsmithException from(Throwable thrown) {
    for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
      if (cause instanceof DealsmithException ours) {
        return ours;
      }
      if (String.valueOf(cause.getMessage()).contains("module java.base does not")) {
        return failure(
            "Java was started without the options that Spark needs. Add those in conf/jvm.options"
                + " to spark.driver.extraJavaOptions.");
      }
      if (cause instanceof OutOfMemoryError) {
        return failure(
            "Out of memory. Give Spark more (DEALSMITH_MEMORY in local mode), or lower sample.rate"
                + " or ad-units.top.");
      }
    }
    DealsmithException unexpected =
        failure("Unexpected failure: " + reason(thrown) + ". Set DEALSMITH_DEBUG=1 to see where.");
    unexpected.initCause(thrown);
    return unexpected;
  }

  /** The first line of the root cause's message, to quote in another message. */
  public static String reason(Throwable thrown) {
    Throwable root = thrown;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    String message = root.getMessage() == null ? "" : root.getMessage();
    return message.lines().findFirst().orElse(root.getClass().getSimpleName());
  }

  /** What is at fault. */
  public Kind kind() {
    return kind;
  }

  /** The exit code that the command line gives for this failure. */
  public int exitCode() {
    return switch (kind) {
      case OTHER -> 1;
      case USAGE -> 2;
      case INPUT -> 3;
    };
  }

  @Override
  public String getMessage() {
    return requireNonNull(super.getMessage());
  }
}
