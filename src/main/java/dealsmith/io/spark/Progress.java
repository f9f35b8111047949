package dealsmith.io.spark;

import java.util.List;
import java.util.Objects;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkJobInfo;
import org.apache.spark.SparkStageInfo;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.JavaSparkStatusTracker;
import org.jspecify.annotations.Nullable;

/**
 * Says every so often how far a long step has come, from the tasks of the Spark job that it is
 * waiting for.
 */
public final class Progress {
  private static final long EVERY_SECONDS = 15;
  private static final ThreadLocal<Progress> CURRENT = new ThreadLocal<>();

  private record Job(SparkContext spark, List<Integer> ids, long started) {}

  private final long started = System.nanoTime();
  private volatile @Nullable Job job;

  private Progress() {}

  /** Runs a step on this thread, and reports on it from another. */
  public static <T> T during(Consumer<String> report, Supplier<T> step) {
    if (CURRENT.get() != null) {
      return step.get();
    }
    Progress progress = new Progress();
    Timer timer = new Timer("dealsmith-progress", true);
    timer.schedule(
        new TimerTask() {
          @Override
          public void run() {
            report.accept(progress.line());
          }
        },
        1000 * EVERY_SECONDS,
        1000 * EVERY_SECONDS);
    CURRENT.set(progress);
    try {
      return step.get();
    } finally {
      CURRENT.remove();
      timer.cancel();
    }
  }

  /** Waits for a Spark job, so that the current step, if there is one, can find its tasks. */
  static <T> T watching(SparkContext spark, JavaFutureAction<T> job)
      throws InterruptedException, ExecutionException {
    Progress progress = Objects.requireNonNullElseGet(CURRENT.get(), Progress::new);
    progress.job = new Job(spark, job.jobIds(), System.nanoTime());
    try {
      return job.get();
    } finally {
      progress.job = null;
    }
  }

  private String line() {
    Job running = job;
    int done = 0;
    int all = 0;
    if (running != null) {
      JavaSparkStatusTracker status =
          JavaSparkContext.fromSparkContext(running.spark).statusTracker();
      for (int id : running.ids) {
        SparkJobInfo info = status.getJobInfo(id);
        for (int stage : info == null ? new int[0] : info.stageIds()) {
          SparkStageInfo tasks = status.getStageInfo(stage);
          // A job's later stages only merge, and would make the time left look longer than it is.
          if (tasks != null && tasks.submissionTime() > 0) {
            done += tasks.numCompletedTasks();
            all += tasks.numTasks();
          }
        }
      }
    }
    return line(
        done, all, running == null ? 0 : secondsSince(running.started), secondsSince(started));
  }

  /** The report, given a job's tasks and seconds so far, and the step's seconds. */
  static String line(int done, int all, double jobSeconds, double stepSeconds) {
    // The time left of one short job among many says nothing of the step's.
    if (done == 0 || done >= all || 2 * jobSeconds < stepSeconds) {
      return "  still at work after " + time(stepSeconds);
    }
    return "  "
        + 100L * done / all
        + "% done, about "
        + time(jobSeconds * (all - done) / done)
        + " left";
  }

  private static String time(double seconds) {
    return seconds < 100
        ? Math.max(1, Math.round(seconds)) + " s"
        : Math.round(seconds / 60) + " min";
  }

  private static double secondsSince(long start) {
    return (double) (System.nanoTime() - start) / 1e9;
  }
}
