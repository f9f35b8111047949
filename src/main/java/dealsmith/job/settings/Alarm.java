package dealsmith.job.settings;

import dealsmith.io.config.CheckedConfig;
import java.util.Arrays;
import java.util.List;

/** The kinds of bad night that {@code nightly.alarms} can name. */
public enum Alarm {
  LOSING,
  BROKEN_EXPERIMENT,
  UNDER_DELIVERY,
  SHORTFALL,
  LOST_MONEY,
  VANISHED,
  JUMP;

  /** Its name in settings and messages. */
  public String id() {
    return CheckedConfig.spelling(this);
  }

  static List<Alarm> read(CheckedConfig values) {
    List<String> names = values.list("nightly.alarms");
    List<String> known = Arrays.stream(values()).map(Alarm::id).toList();
    if (!names.stream().allMatch(name -> name.equals("all") || known.contains(name))) {
      throw values.bad("nightly.alarms", "[all], or a list of some of " + known);
    }
    return Arrays.stream(values())
        .filter(kind -> names.contains("all") || names.contains(kind.id()))
        .toList();
  }
}
