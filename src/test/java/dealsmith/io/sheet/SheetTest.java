package dealsmith.io.sheet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SheetTest {
  private static Sheet.Row first(String text) {
    return new Sheet("s.csv", text, List.of("name", "price"), List.of("name")).rows().get(0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "name,price,min_share\nA,1250.5,0.25",
        "\uFEFFname;price;min_share\r\nA;1250,5;0,25\r\n",
        "sep=;\r\nMin Share;Price;Name;;\r\n;;;;\r\n25,00\u00a0%;1.250,50 \u20ac;A;;\r\n",
        "Deals,,\r\r\"name\",\"price\",\"min_share\"\r\"A\",\"$1,250.50\",\"25%\"\r",
        "name\tprice\tmin_share\n A \t1\u202f250,5\t2,5E-01\n",
        "name,price,min_share\nA,１２５０．５,０．２５\n",
        "name;price;min_share\nA;CHF 1'250.50;.25\n"
      })
  void itReadsWhatSpreadsheetsSave(String text) {
    Sheet.Row row = first(text);
    assertThat(row.text("name")).isEqualTo("A");
    assertThat(row.number("price")).isEqualByComparingTo("1250.5");
    assertThat(row.share("min_share")).isEqualTo(0.25);
  }

  @ParameterizedTest
  @CsvSource({
    "$, USD, true",
    "US$, USD, true",
    "$, CAD, true",
    "R$, BRL, true",
    "€, EUR, true",
    "£, GBP, true",
    "¥, JPY, true",
    "€, USD, false",
    "$, EUR, false",
    "US$, CAD, false",
    "EUR, USD, false",
    "¢, USD, false"
  })
  void aSignStandsOnlyForTheCurrenciesThatUseIt(String sign, String code, boolean can) {
    assertThat(
            CurrencySigns.canMean(first("name,price\nA," + sign + "2\n").currency("price"), code))
        .isEqualTo(can);
  }

  @Test
  void theOtherCellsSettleADoubtfulMark() {
    assertThat(first("name;price;min_share\nA;1,250;0,5\n").number("price"))
        .isEqualByComparingTo("1.25");
    assertThat(first("name;price;min_share\nA;1,250;0.5\n").number("price"))
        .isEqualByComparingTo("1250");
    assertThat(first("name,price\nA,1.250\n").number("price")).isEqualByComparingTo("1.25");
  }

  @ParameterizedTest
  @ValueSource(strings = {"=1+1", "'=1+1", "'tis", "007", "-x", "a,\"b\";c", "two\nlines", " a "})
  void textComesBackAsItWasWritten(String text) {
    assertThat(first("name,price,note\n" + Sheet.field(text) + ",1,\n").text("name"))
        .isEqualTo(text);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "name;price~~A;1.250~ | s.csv, row 3: price is '1.250'. That could be",
        "name,price~A,#REF!~ | row 2: price is '#REF!'. Give a number",
        "name,price~A,5%~ | price is '5%'",
        "name,price~A,~ | price is blank",
        "name,price~A,1,25~ | row 2: it has more cells",
        "name,price,min_share~A,1,60~ | min_share is '60'. Give a share",
        "name,price,note~A,1,\"x~B,2,y~ | row 2: a quote is not closed",
        "name,price,note~A,1 | ends in the middle",
        "name,cost~A,1~ | s.csv has no column price",
        "name,price,price~A,1,2~ | two columns price"
      })
  void aRefusalNamesTheRowTheColumnAndTheValue(String text, String words) {
    assertThatThrownBy(
            () -> {
              Sheet.Row row = first(text.replace('~', '\n'));
              row.number("price");
              row.share("min_share");
            })
        .hasMessageContaining(words);
  }
}
