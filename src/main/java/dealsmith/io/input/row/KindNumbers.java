package dealsmith.io.input.row;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;

/** Numbers a batch's {@link BidKind}s by a row's {@link Meaning} and the outcome of its prices. */
final class KindNumbers {
  private final BidBatch bids;

  /**
   * By meaning and then by outcome: the number of a kind, or {@link BidBatch#NONE} until there is
   * one.
   */
  private int[] numbers = new int[0];

  KindNumbers(BidBatch bids) {
    this.bids = bids;
  }

  /**
   * Makes room for so many meanings, and keeps the kinds of the first few. With none kept, the
   * numbers start anew.
   */
  void resize(int meanings, int kept) {
    bids.kinds = kept == 0 ? new ArrayList<>() : bids.kinds;
    numbers = Arrays.copyOf(numbers, meanings * PriceCells.OUTCOMES);
    Arrays.fill(numbers, kept * PriceCells.OUTCOMES, numbers.length, BidBatch.NONE);
  }

  /**
   * Gives rows their kinds up to the first that is no bid or has a new kind, and says which that
   * is.
   */
  int giveKnown(int[] meaningOf, int[] outcomes, int from, int size) {
    int[] kindOf = bids.kindOf;
    int[] table = numbers;
    for (int row = from; row < size; row++) {
      int outcome = outcomes[row];
      int kind = table[meaningOf[row] * PriceCells.OUTCOMES + outcome];
      if (kind == BidBatch.NONE || outcome == PriceCells.NOT_READ) {
        return row;
      }
      kindOf[row] = kind;
    }
    return size;
  }

  /** The number for a meaning with the given id, which is a new one if the kind is new. */
  int of(int id, Meaning meaning, int outcome) {
    int place = id * PriceCells.OUTCOMES + outcome;
    if (numbers[place] == BidBatch.NONE) {
      BidKind kind = requireNonNull(meaning.kind);
      int marks = PriceCells.marks(kind.marks(), outcome);
      numbers[place] = bids.kinds.size();
      bids.kinds.add(
          marks == kind.marks()
              ? kind
              : new BidKind(
                  kind.adUnit(),
                  kind.member(),
                  kind.advertiser(),
                  kind.deal(),
                  marks,
                  kind.floorKey(),
                  kind.labels()));
    }
    return numbers[place];
  }
}
