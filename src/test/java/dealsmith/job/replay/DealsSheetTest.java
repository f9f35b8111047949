package dealsmith.job.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dealsmith.core.policy.Policy;
import dealsmith.error.DealsmithException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sheets as people edit them. An edit is written "old>new", and several are joined by " & ". */
class DealsSheetTest {
  /** 10,000 impressions reach A, which buys 4,000. B buys its minimum, half of the rest. */
  private static final String OFFERS =
      """
      advertiser,ad_unit,priority,price,min_share,status,gross_price,min_impressions,impressions,payment,min_spend,reach,currency,auction,fee
      A,u,1,2.08,0.25,offered,2.6,2500,4000,8.32,5.2,10000,USD,second-price,0.2
      B,u,2,3.86,0.5,signed,4.825,3000,3000,11.58,11.58,6000,USD,second-price,0.2
      C,v,1,29000,0.125,offered,36250,125,125,3625,3625,1000,USD,second-price,0.2
      """;

  private static final String DEALS =
      """
      ad_unit,mechanism,priority,advertiser,price,min_share,min_impressions,min_spend,reach,impressions,payment,currency
      u,proposal,1,A,2.08,0.25,2500,5.2,10000,4000,8.32,USD
      u,proposal,2,B,3.86,0.5,3000,11.58,6000,3000,11.58,USD
      v,proposal,1,C,29000,0.125,125,3625,1000,125,3625,USD
      u,aag,1,A,1.125,0.5,5000,5.625,10000,5000,5.625,USD
      """;

  private static DealsFile read(String sheet, String edits) {
    String text = sheet;
    for (String edit : edits.split(" & ", -1)) {
      String[] sides = edit.replace('~', '\n').split(">", -1);
      assertThat(text).contains(sides[0]);
      text = text.replace(sides[0], sides[1]);
    }
    return new DealsSheet("s.csv", text).read();
  }

  private static List<Double> prices(DealsFile file) {
    return file.proposal().units().stream()
        .flatMap(unit -> unit.deals().stream())
        .map(Policy.Entry::price)
        .toList();
  }

  private static void assertRefused(String sheet, String edits, String words) {
    assertThatThrownBy(() -> read(sheet, edits))
        .isInstanceOf(DealsmithException.class)
        .hasMessageContaining(words);
  }

  @Test
  void aSheetAsWrittenIsItsPolicy() {
    DealsFile file = new DealsSheet("s.csv", OFFERS).read();
    assertThat(file.proposal().unit("u").deals())
        .containsExactly(new Policy.Entry("A", 1, 2.08, 0.25), new Policy.Entry("B", 2, 3.86, 0.5));
    assertThat(file.proposal().buyers(Policy.Status.SIGNED)).containsExactly("B");
    assertThat(file.warnings()).isEmpty();
    assertThat(new DealsSheet("s.csv", DEALS).read().warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        ",2.08,>,\"2,08\", | 2.08 | 29000",
        ",2.08,>,\"2,50\", | 2.5 | 29000",
        ",2.08,>,\"2,080\", | 2.08 | 29000",
        ",2.08,>,\"2,125\", | 2.125 | 29000",
        ",2.08,>,$2.10, | 2.1 | 29000",
        ",2.08,>,2.10 CPM, | 2.1 | 29000",
        ",29000,>,29.000, | 2.08 | 29000",
        ",29000,>,31.500, | 2.08 | 31500",
        ",29000,>,\"31,500\", & ,2.08,>,\"2,5\", | 2.5 | 31500",
        ",2.08,>,€2.10, & USD>EUR | 2.1 | 29000"
      })
  void aTypedPriceIsReadAsItWasMeant(String edits, double first, double last) {
    for (String sheet : List.of(OFFERS, DEALS)) {
      assertThat(prices(read(sheet, edits))).containsExactly(first, 3.86, last);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        ",2.08,>,€2.08, | row 2: price is '€2.08'. The sheet is in USD",
        ",3.86,>,3.86 GBP, | row 3: price is '3.86 GBP'",
        ",2500,>,3000, | row 2: min_impressions is 3000",
        ",2500,>,2000, | row 2: min_impressions is 2000",
        ",2500,>,lots, | row 2: min_impressions is 'lots'",
        ",5.2,>,6, | row 2: min_spend is 6",
        "10000,USD>10000,EUR & 8.32,USD>8.32,EUR | row 2: currency is 'EUR'. Row 3 has 'USD'"
      })
  void anEditThatCannotTakeEffectIsRefusedInEitherSheet(String edits, String words) {
    String[] each = edits.split(" & ", -1);
    assertRefused(OFFERS, each[0], words);
    assertRefused(DEALS, each[each.length - 1], words);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        ",2.6,>,2.61, | row 2: gross_price is '2.61'. A price of 2.08 with a fee of 0.2 makes 2.6",
        ",2.6,>,€2.6, | row 2: gross_price is '€2.6'",
        ",2.6,>,3, & ,2.08,>,2.2, | row 2: gross_price is '3'. A price of 2.2 with a fee of 0.2"
            + " makes 2.75",
        ",2.6,>,2.86, & ,4.825,>,5.3075, & ,36250,>,39875, | row 2: gross_price is '2.86'",
        "0.2~B>0.1~B | row 2: fee is '0.1'. Row 3 has '0.2'",
        ",status,>,State, | has no column status, but the column 'state' looks like it",
        ",status,>,State, & ,signed,>,yes, | is a sheet of offers with no column status",
        ",auction,>,type, | has no column auction",
        ",currency,>,status, | has two columns status",
        ",signed,>,, | row 3: status is blank. Give one of offered, sent, signed, declined",
        "C,v>B,v | row 4: status is 'offered'. Row 3 has 'signed'",
        "A,u,1>A,u,2 | row 3: priority is '2'. Row 2 has the same"
      })
  void aRefusalOfOffersNamesWhatWasEdited(String edits, String words) {
    assertRefused(OFFERS, edits, words);
  }

  @Test
  void aRenamedMechanismColumnIsNamed() {
    assertRefused(DEALS, ",mechanism,>,kind,", "has no column mechanism, but the column 'kind'");
  }

  @Test
  void aChangedFeeTakesEffectAndPricesStand() {
    String oneRow = OFFERS.replaceAll("(?m)^[BC],.*\n", "");
    for (String sheet : List.of(OFFERS, oneRow)) {
      DealsFile file = read(sheet, ",0.2~>,10%~");
      assertThat(file.settings().get("terms")).isEqualTo(Map.of("fee", 0.1));
      assertThat(prices(file)).startsWith(2.08);
      assertThat(file.warnings())
          .singleElement()
          .asString()
          .contains("fee is 0.1, but gross_price is for a fee of 0.2");
    }
    assertThat(prices(read(OFFERS, ",0.2~>,0~ & ,2.08,>,2.5,")))
        .containsExactly(2.5, 3.86, 29000.0);
  }

  @Test
  void aChangedPriceIsToldItsGrossPriceUnlessThatWasChangedToMatch() {
    assertThat(read(OFFERS, ",2.08,>,2.4,").warnings())
        .containsExactly(
            "s.csv, row 2: price was changed to 2.4, so the gross price is now 3, not 2.6.");
    assertThat(read(OFFERS, ",2.08,>,2.4, & ,2.6,>,3,").warnings()).isEmpty();
    assertThat(read(OFFERS, ",4.825,>,4.83,").warnings()).isEmpty();
  }

  @Test
  void aChangedShareTakesEffectWithOrWithoutItsImpressions() {
    for (String edits :
        List.of(
            ",0.25,>,60%,",
            ",0.25,>,60%, & ,2500,>,6000, & ,5.2,>,12.48,", ",0.25,>,60%, & ,2500,>,6000,")) {
      assertThat(read(OFFERS, edits).proposal().unit("u").deals().get(0).minShare()).isEqualTo(0.6);
    }
  }

  @Test
  void aLoweredShareTakesEffectWithItsImpressions() {
    DealsFile file = read(OFFERS, ",0.5,>,0.25, & ,3000,3000,>,1500,3000,");
    assertThat(file.proposal().unit("u").deals().get(1).minShare()).isEqualTo(0.25);
    assertThat(file.warnings()).isEmpty();
  }

  @Test
  void anOlderSheetOfOffersShowsOnlyARaisedMinimum() {
    String older = OFFERS.replace("min_spend,reach", "x,y");
    assertRefused(older, ",3000,3000,>,3500,3000,", "row 3: min_impressions is 3500");
    assertThat(read(older, ",3000,3000,>,2000,3000,").warnings())
        .anyMatch(warning -> warning.contains("row 3: min_impressions only reports"));
  }
}
