package dealsmith.error;

import static java.util.Objects.requireNonNull;

/** A failure that the user can act on. Its message names the cause, the value and the remedy. */
public final class DealsmithException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final int exitCode;

  private DealsmithException(int exitCode, String message) {
    super(message);
    this.exitCode = exitCode;
  }

  /** Bad usage or settings: exit code 2. */
  public static DealsmithException usage(String message) {
    return new DealsmithException(2, message);
  }

  /** Bad or missing input: exit code 3. */
  public static DealsmithException input(String message) {
    return new DealsmithException(3, message);
  }

  /** Anything else, such as a full disk: exit code 1. */
  public static DealsmithException failure(String message) {
    return new DealsmithException(1, message);
  }

  /** Digs ours out of the wrappers that Spark and futures add, or describes the root cause. */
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

  /** The first line of the root cause's message, to quote in one of ours. */
  public static String reason(Throwable thrown) {
    Throwable root = thrown;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    String message = root.getMessage() == null ? "" : root.getMessage();
    return message.lines().findFirst().orElse(root.getClass().getSimpleName());
  }

  /** The exit code that the command line gives for this failure. */
  public int exitCode() {
    return exitCode;
  }

  @Override
  public String getMessage() {
    return requireNonNull(super.getMessage());
  }
}
