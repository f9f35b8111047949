package dealsmith.result;

import org.jspecify.annotations.Nullable;

/**
 * One step of a plan. The first is the floors, together with any offers that are already signed.
 *
 * @param advertiser the buyer to make an offer to; absent from the first step
 * @param gain the total over today's auction once this step and those before it are done
 */
public record Step(@Nullable String advertiser, double gain) {}
