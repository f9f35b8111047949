package dealsmith.io.input.row;

import dealsmith.io.input.vendor.Marks;
import org.jspecify.annotations.Nullable;

/**
 * All of a bid that is not a number. Many bids share one.
 *
 * @param adUnit the ad unit, or the package that holds it
 * @param member the ad unit as logged if a package holds it
 * @param deal the id of the bid's deal, or null in the open auction
 * @param marks a sum of {@link Marks}, such as whether the bid won and whether it is committed
 * @param floorKey the name that a floors server looks the ad unit up by, if the log shows it
 */
public record BidKind(
    String adUnit,
    @Nullable String member,
    String advertiser,
    @Nullable String deal,
    int marks,
    @Nullable String floorKey,
    Labels labels) {
  /** Whether the row is no bid, and only tells how its auction ended. */
  public boolean isNotice() {
    return Marks.any(marks, Marks.NOTICE);
  }
}
