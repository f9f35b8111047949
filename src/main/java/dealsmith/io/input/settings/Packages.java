package dealsmith.io.input.settings;

import dealsmith.error.DealsmithException;
import dealsmith.io.config.CheckedConfig;
import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.hadoop.fs.GlobPattern;

/**
 * Ad units that are sold as one.
 *
 * @param patterns each package's names and globs, by the package's name
 */
public record Packages(Map<String, List<String>> patterns) implements Serializable {
  private static final String KEY = "ad-units.packages";

  static Packages read(CheckedConfig values) {
    Map<String, List<String>> patterns = new TreeMap<>();
    values
        .named(KEY, "{ articles = [\"article/*\", footer] }")
        .forEach(
            (name, key) -> {
              List<String> own = values.list(key);
              if (name.isBlank() || own.isEmpty() || own.stream().anyMatch(String::isBlank)) {
                throw values.bad(
                    key, "the names or globs of some ad units, under a name that is not blank");
              }
              patterns.put(name, own);
            });
    return new Packages(patterns);
  }

  /** Gives the packages whose patterns match an ad unit. More than one is a mistake. */
  public Function<String, List<String>> holders() {
    Map<String, List<Predicate<String>>> tests = new TreeMap<>();
    patterns.forEach((name, own) -> tests.put(name, own.stream().map(Packages::matcher).toList()));
    return adUnit ->
        tests.entrySet().stream()
            .filter(own -> own.getValue().stream().anyMatch(test -> test.test(adUnit)))
            .map(Map.Entry::getKey)
            .toList();
  }

  /** Refuses an ad unit that two packages hold, or that has the name of a package it is not in. */
  public void requireUnambiguous(Collection<String> adUnits) {
    Function<String, List<String>> holders = holders();
    for (String adUnit : adUnits) {
      List<String> held = holders.apply(adUnit);
      if (held.size() > 1) {
        throw DealsmithException.usage(
            "The ad unit "
                + adUnit
                + " is in more than one package of "
                + KEY
                + ": "
                + String.join(" and ", held)
                + ". Narrow their patterns until it is in one.");
      }
      if (patterns.containsKey(adUnit) && !held.contains(adUnit)) {
        throw DealsmithException.usage(
            "The package "
                + adUnit
                + " of "
                + KEY
                + " has the name of an ad unit that it does not hold."
                + " Rename the package, or add that ad unit to it.");
      }
    }
  }

  /** The patterns that match none of some ad units, each with its package. */
  public List<String> unmatched(Collection<String> adUnits) {
    return patterns.entrySet().stream()
        .flatMap(
            own ->
                own.getValue().stream()
                    .filter(pattern -> adUnits.stream().noneMatch(matcher(pattern)))
                    .map(pattern -> pattern + " in " + own.getKey()))
        .toList();
  }

  /** A name stands for itself even if it has brackets, and so reads as a glob or a broken one. */
  private static Predicate<String> matcher(String pattern) {
    try {
      GlobPattern glob = new GlobPattern(pattern);
      return glob.hasWildcard()
          ? name -> name.equals(pattern) || glob.matches(name)
          : pattern::equals;
    } catch (RuntimeException e) {
      return pattern::equals;
    }
  }
}
