package dealsmith.testing;

/** The hand-made summary as a plan over ten days, in which Birch has signed and Acme is next. */
public final class HandPlans {
  private HandPlans() {}

  /**
   * On home, the floors for now are 1.5 for Acme, 0.25 for Birch and 0.4 for everyone else. On the
   * package articles, Cedar alone has a floor, of 0.7. The floors once all have signed are all 9.
   */
  public static HandSummary plan() {
    return new HandSummary()
        .named("/run/command", "plan")
        .with("/steps", "[{'gain': 180}, {'advertiser': 'Acme', 'gain': 460}]")
        .with("/offers/0/turn", "1")
        .with("/input/period", "{'from': '2026-01-01', 'to': '2026-01-10', 'days': 10}")
        .with(
            "/ad_units/0/proposal/floors",
            """
            {'revenue': 1150, 'gain': 150, 'reserves': {'Acme': 1.5, 'Birch': 0.25, 'Cedar': 0.4},
             'other_reserve': 0.4, 'gains': {'Acme': 90, 'Birch': 12}, 'other_gain': 48}
            """)
        .with(
            "/ad_units/1/proposal/floors",
            "{'revenue': 530, 'gain': 30, 'reserves': {'Acme': 0, 'Cedar': 0.7}, 'other_reserve':"
                + " 0, 'gains': {'Cedar': 30}}")
        .with("/ad_units/0/proposal/buyer_floors", "{'Acme': 9, 'Birch': 9}")
        .with("/ad_units/0/proposal/open_floor", "9");
  }

  /**
   * The same, but what was home is its segment of American phones, and what was articles is the
   * rest of home. A segment of German tablets was not studied, and has a logged floor of 0.1.
   */
  public static HandSummary segments() {
    String phones = "home [country=US, device=mobile]";
    return plan()
        .named("/ad_units/0/ad_unit", phones)
        .with(
            "/ad_units/0/segment",
            "{'ad_unit': 'home', 'values': {'country': 'US', 'device': 'mobile'}}")
        .named("/ad_units/1/ad_unit", "home [rest]")
        .with("/ad_units/1/members", "null")
        .with("/ad_units/1/segment", "{'ad_unit': 'home', 'values': {}}")
        .named("/offers/0/lines/0/ad_unit", phones)
        .named("/offers/0/lines/1/ad_unit", "home [rest]")
        .named("/offers/1/lines/0/ad_unit", phones)
        .named("/offers/2/lines/0/ad_unit", "home [rest]")
        .with(
            "/input/logged_floors",
            "[{'ad_unit': 'home', 'segment': {'country': 'DE', 'device': 'tablet'}, 'lowest': 0.1,"
                + " 'highest': 0.1}]");
  }

  /** The plan at measured shadings, as 85% of an experiment. Today, home has a floor of 0.2. */
  public static HandSummary experiment() {
    return plan()
        .named("/input/auction", "first-price")
        .with("/first_price", "{'shading': 0, 'low_case_gain': 210}")
        .with(
            "/input/measured_shading",
            "[{'advertiser': 'Acme', 'shading': 0.3, 'interval': [0.2, 0.4], 'answer': 'answers',"
                + " 'revenue_share': 0.5}]")
        .with("/input/logged_floors", "[{'ad_unit': 'home', 'lowest': 0.2, 'highest': 0.2}]")
        .with(
            "/experiment",
            """
            {'control_share': 0.1, 'auctions': 1000, 'logs': 1, 'gain': 180, 'next': {'promised': 0.12, 'days': 9, 'arms': [
              {'name': 'control', 'share': 0.1, 'floors': []},
              {'name': 'plan', 'share': 0.85, 'floors': [
                {'ad_unit': 'home', 'floor': 0.4}, {'ad_unit': 'home', 'advertiser': 'Acme', 'floor': 1.5}]},
              {'name': 'probe-1', 'share': 0.05, 'floors': [{'ad_unit': 'home', 'floor': 2}]}]}}
            """);
  }
}
