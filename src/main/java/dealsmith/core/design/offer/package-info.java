/**
 * Offers: a few buyers' deals over all ad units, priced so that each is better off signing.
 *
 * <p>Start at {@link dealsmith.core.design.offer.OfferDesigner}. Every draft is scored by replaying
 * it, with each holder in turn declining, so no rule of the sale is written here. It may use {@code
 * core.sale} and what that uses, and the terms of {@code core.design}.
 */
package dealsmith.core.design.offer;
