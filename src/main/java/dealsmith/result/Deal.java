package dealsmith.result;

/**
 * One deal, and what it does over the whole log.
 *
 * @param priority its place in the list, from 1
 * @param threshold the lowest value among the impressions it takes
 * @param minShare the least share that must be bought of the impressions that reach it
 * @param opportunityCost the mean best rival value over what it takes
 * @param reach the impressions that reach it
 * @param value what its impressions were worth to the buyer
 * @param buyerLostMoney whether the buyer paid more than that, over all its deals on the ad unit
 */
public record Deal(
    int priority,
    String advertiser,
    double threshold,
    double price,
    double minShare,
    double opportunityCost,
    double reach,
    double impressions,
    double minImpressions,
    double minSpend,
    double payment,
    double value,
    boolean buyerLostMoney) {}
