package dealsmith.io.input.row;

import dealsmith.io.input.cursor.SkipReason;
import dealsmith.io.input.vendor.Note;
import org.jspecify.annotations.Nullable;

/**
 * What a row's names, conditions and vendor say of it, before its auction id and its prices are
 * read.
 */
final class Meaning {
  /** Why the row is not wanted, if it is not. */
  final @Nullable SkipReason unwanted;

  /** What is wrong with its names, if anything is. */
  final @Nullable SkipReason unnamed;

  /**
   * The kind of its bid before the payment is read, or null if it has no ad unit or was not looked
   * at.
   */
  final @Nullable BidKind kind;

  final PackageIndex.@Nullable Member place;
  final Note note;

  /** All its {@link Marks}, also those that only guide its reading. */
  final int marks;

  /** What a unit of the bid's currency is worth, and of the floor's; 0 until that is needed. */
  double bidRate;

  double floorRate;

  Meaning(
      @Nullable SkipReason unwanted,
      @Nullable SkipReason unnamed,
      @Nullable BidKind kind,
      PackageIndex.@Nullable Member place,
      Note note,
      int marks) {
    this.unwanted = unwanted;
    this.unnamed = unnamed;
    this.kind = kind;
    this.place = place;
    this.note = note;
    this.marks = marks;
  }
}
