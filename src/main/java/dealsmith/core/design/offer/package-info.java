/**
 * Offers: a few buyers' deals over all ad units, priced so that each is better off signing.
 *
 * <p>Start at {@link dealsmith.core.design.offer.OfferDesign}. Every draft is scored by replaying
 * it, with each holder in turn declining, so no rule of the sale is written here. It may use {@code
 * core.sale} and what that uses, and the pricing terms of {@code core.design.search}.
 */
package dealsmith.core.design.offer;
