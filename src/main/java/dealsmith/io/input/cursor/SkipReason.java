package dealsmith.io.input.cursor;

import java.util.Locale;

/** Why a row gave no bid. A rejected row is malformed; a filtered one is sound but not wanted. */
public enum SkipReason {
  MALFORMED_ROW(true),
  MISSING_AUCTION_ID(true),
  MISSING_AD_UNIT(true),
  MISSING_ADVERTISER(true),
  MISSING_BID(true),
  UNREADABLE_BID(true),
  NEGATIVE_BID(true),
  INFINITE_BID(true),
  UNREADABLE_FLOOR(true),
  UNREADABLE_TIMESTAMP(true),
  FILTER(false),
  MAX_BID(false),
  NO_WINNER(false),
  LATE_BID(false),
  TEST_REQUEST(false),
  NO_BIDS(false),
  REPEATED_HEADER(false),
  OTHER_DAY(false);

  private final boolean rejected;

  SkipReason(boolean rejected) {
    this.rejected = rejected;
  }

  public boolean rejected() {
    return rejected;
  }

  /** Its name in the summary. */
  public String id() {
    return name().toLowerCase(Locale.ROOT);
  }
}
