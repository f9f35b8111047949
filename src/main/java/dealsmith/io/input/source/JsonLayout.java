package dealsmith.io.input.source;

/** How bids lie in a JSON record. */
public enum JsonLayout {
  PLAIN,
  PREBID_JS,
  OPENRTB
}
