package dealsmith.result;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The results for one ad unit.
 *
 * @param members for a package: the ad units of the log that it holds
 * @param auctions the number sampled
 * @param benchmark the sum over them of the highest bid among {@code advertisers}
 * @param heldOutMethod {@code outside-sample} or {@code split}
 * @param vanished from a replay: those of {@code advertisers} that no longer bid
 * @param observed absent if the log says nothing of winners, payments or deals
 * @param segment absent unless this is a part of an ad unit
 */
public record AdUnit(
    String adUnit,
    @Nullable List<String> members,
    long auctions,
    double sampleRate,
    List<String> advertisers,
    double benchmark,
    @Nullable String heldOutMethod,
    @Nullable Long heldOutAuctions,
    @Nullable List<String> vanished,
    Map<String, MechanismResult> mechanisms,
    @Nullable Proposal proposal,
    @Nullable Observed observed,
    @Nullable Segment segment) {

  /** Results to which nothing that the log says was sold has been added yet. */
  public AdUnit(
      String adUnit,
      @Nullable List<String> members,
      long auctions,
      double sampleRate,
      List<String> advertisers,
      double benchmark,
      @Nullable String heldOutMethod,
      @Nullable Long heldOutAuctions,
      @Nullable List<String> vanished,
      Map<String, MechanismResult> mechanisms,
      @Nullable Proposal proposal) {
    this(
        adUnit,
        members,
        auctions,
        sampleRate,
        advertisers,
        benchmark,
        heldOutMethod,
        heldOutAuctions,
        vanished,
        mechanisms,
        proposal,
        null,
        null);
  }

  /**
   * The same results with a package's members, with what the log says was sold, and as a segment.
   */
  public AdUnit withLogged(
      @Nullable List<String> loggedMembers, @Nullable Observed sold, @Nullable Segment part) {
    return new AdUnit(
        adUnit,
        loggedMembers,
        auctions,
        sampleRate,
        advertisers,
        benchmark,
        heldOutMethod,
        heldOutAuctions,
        vanished,
        mechanisms,
        proposal,
        sold,
        part);
  }

  /**
   * The ad units of the log that this result stands for: itself, a segment's, or a package's
   * members.
   */
  public List<String> loggedAdUnits() {
    return members == null ? List.of(segment == null ? adUnit : segment.adUnit()) : members;
  }
}
