package dealsmith.job.sample;

import dealsmith.core.market.Roster;
import dealsmith.core.pass.Fold;
import dealsmith.core.pass.Market;
import java.util.List;

/**
 * One ad unit's sample.
 *
 * @param members how many of the log's ad units it stands for: several if it is a package
 * @param roster its top advertisers, as its markets number them
 * @param vanished those of them with no bid above 0 in the log
 * @param rate the share of the log's auctions that {@code design} holds
 */
public record SampledUnit(
    String name,
    int members,
    Roster roster,
    List<String> vanished,
    double rate,
    Market design,
    List<Fold> heldOut) {}
