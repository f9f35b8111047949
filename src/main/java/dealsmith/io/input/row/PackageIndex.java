package dealsmith.io.input.row;

import dealsmith.io.input.cursor.Cell;
import dealsmith.io.input.settings.Packages;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Finds the package of each ad unit that one task meets, matching each name only once. */
final class PackageIndex {
  private static final int MAX_REMEMBERED = 200_000;

  /**
   * An ad unit's place in a package.
   *
   * @param hash of the ad unit's own name
   */
  record Member(String packageName, long hash) {}

  private final Packages packages;
  private final Function<String, List<String>> holders;
  private final Map<String, Optional<Member>> known = new HashMap<>();

  PackageIndex(Packages packages) {
    this.packages = packages;
    holders = packages.holders();
  }

  /** An ad unit's place, or null if it is sold alone. */
  @Nullable Member find(String adUnit) {
    if (known.size() > MAX_REMEMBERED) {
      known.clear();
    }
    return known.computeIfAbsent(adUnit, this::match).orElse(null);
  }

  /**
   * An ambiguous ad unit goes into some package for now. That lists it among the members, where
   * {@link Packages#requireUnambiguous} finds it once the log is read.
   */
  private Optional<Member> match(String adUnit) {
    Cell name = () -> adUnit;
    return holders.apply(adUnit).stream()
        .findFirst()
        .or(() -> Optional.of(adUnit).filter(packages.patterns()::containsKey))
        .map(holder -> new Member(holder, name.hash(0)));
  }
}
