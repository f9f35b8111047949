package dealsmith.core.pass;

import java.util.Optional;

/**
 * Held-out auctions to score on.
 *
 * @param refit where the log has too few auctions outside the sample: the half to design on again,
 *     {@code test} being the other half
 */
public record Fold(Market test, Optional<Market> refit) {}
